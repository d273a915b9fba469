// Writes the C file that defines the arrays of opt/library.h. Usage: generate_library FILE
#include "opt/generator/choose.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  Npn npn;
  Pool pools[CLASSES];
  Choice choices[CLASSES];
} Library;

static void print_gates(const Choice *choices) {
  puts("const LibraryGate library_gates[] = {");
  for (const Choice *choice = choices; choice < choices + CLASSES; choice++)
    for (unsigned i = 0; i < choice->gate_count; i++)
      printf("{%u,%u},\n", choice->gates[i].a, choice->gates[i].b);
  puts("};");
}

static void print_fanouts(const Choice *choice, unsigned node) {
  uint64_t words[2] = {0};
  for (unsigned i = 0; i < choice->gate_count; i++)
    if (choice->gates[i].a / 2 == node || choice->gates[i].b / 2 == node)
      words[i / 64] |= (uint64_t)1 << i % 64;
  printf("{{%#" PRIx64 ",%#" PRIx64 "}},", words[0], words[1]);
}

static void print_uses(const Choice *choices) {
  puts("const LibraryUses library_uses[] = {");
  for (const Choice *choice = choices; choice < choices + CLASSES; choice++)
    for (unsigned node = LIBRARY_FIRST_GATE; node < LIBRARY_FIRST_GATE + choice->gate_count;
         node++) {
      uint64_t circuits = 0;
      for (unsigned i = 0; i < choice->circuit_count; i++)
        if (memchr(choice->circuits[i].gates, (int)node, choice->circuits[i].size))
          circuits |= (uint64_t)1 << i;
      putchar('{');
      print_fanouts(choice, node);
      printf("%#" PRIx64 "},\n", circuits);
    }
  puts("};");
}

static void print_circuits(const Choice *choices) {
  puts("const LibraryCircuit library_circuits[] = {");
  for (const Choice *choice = choices; choice < choices + CLASSES; choice++) {
    for (unsigned i = 0; i < choice->circuit_count; i++) {
      const LibraryCircuit *circuit = &choice->circuits[i];
      printf("{%u,%u,{%u", circuit->output, circuit->size, circuit->gates[0]);
      for (unsigned gate = 1; gate < circuit->size; gate++)
        printf(",%u", circuit->gates[gate]);
      puts("}},");
    }
  }
  puts("};");
}

static void print_classes(const Choice *choices) {
  puts("const LibraryClass library_classes[] = {");
  unsigned gates = 0, circuits = 0;
  for (const Choice *choice = choices; choice < choices + CLASSES; choice++) {
    printf("{%u,%u,%u,%u,{", gates, circuits, choice->gate_count, choice->circuit_count);
    for (unsigned size = 0, count = 0; size <= LIBRARY_MAX_SIZE; size++) {
      while (count < choice->circuit_count && choice->circuits[count].size <= size)
        count++;
      printf("%u,", count);
    }
    printf("},{");
    for (unsigned node = 1; node <= LIBRARY_VARIABLES; node++)
      print_fanouts(choice, node);
    puts("}},");
    gates += choice->gate_count;
    circuits += choice->circuit_count;
  }
  puts("};");
}

static void print_matches(const LibraryMatch *matches) {
  puts("const LibraryMatch library_matches[] = {");
  for (const LibraryMatch *match = matches; match < matches + TRUTHS; match++)
    printf("{%u,%u,%u},\n", match->class_index, match->sources, match->negations);
  puts("};");
}

static bool generate(Library *library, const char *path) {
  npn_init(&library->npn);
  if (!search_circuits(&library->npn, library->pools))
    return false;
  for (unsigned i = 0; i < CLASSES; i++)
    choose_circuits(&library->pools[i], library->npn.representatives[i], &library->choices[i]);
  if (!freopen(path, "w", stdout))
    return false;
  puts("// Written by src/opt/generator.\n#include \"opt/library.h\"");
  print_gates(library->choices);
  print_uses(library->choices);
  print_circuits(library->choices);
  print_classes(library->choices);
  print_matches(library->npn.matches);
  return !fflush(stdout) && !ferror(stdout);
}

int main(int argc, char **argv) {
  if (argc != 2) {
    (void)fputs("usage: generate_library FILE\n", stderr);
    return EXIT_FAILURE;
  }
  Library *library = calloc(1, sizeof *library);
  bool done = library && generate(library, argv[1]);
  if (!done)
    (void)fprintf(stderr, "generate_library: cannot generate %s\n", argv[1]);
  free(library);
  return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
