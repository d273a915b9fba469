// Runs a case again through files, with a certificate, and then lies to the checker.
#include "differential/case.h"

#include "certificate/format.h"
#include "differential/mapped.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { PATH_SIZE = 64, FORGERIES = 4, ONE_CASE_IN = 12, WORD = sizeof(uint32_t) };
enum { INPUT, OUTPUT, PLAIN, MUTANT, PROOF, FORGED, CELLS, FILE_COUNT };

typedef struct {
  Scope *scope;
  Random random;
  char paths[FILE_COUNT][PATH_SIZE];
  const char *library; // or NULL
} Trial;

typedef struct {
  uint8_t *at;
  size_t size;
} Bytes;

static Bytes load(Trial *trial, int which) {
  FILE *file = fopen(trial->paths[which], "rb");
  if (!file || fseek(file, 0, SEEK_END))
    abort();
  Bytes bytes = {NULL, (size_t)ftell(file)};
  bytes.at = NEW_ARRAY(trial->scope, uint8_t, bytes.size);
  if (fseek(file, 0, SEEK_SET) || fread(bytes.at, 1, bytes.size, file) != bytes.size ||
      fclose(file))
    abort();
  return bytes;
}

static void save(const Trial *trial, int which, const void *bytes, size_t size) {
  FILE *file = fopen(trial->paths[which], "wb");
  if (!file || fwrite(bytes, 1, size, file) != size || fclose(file))
    abort();
}

static bool optimize(const Trial *trial, const Case *test, const char *format, int output) {
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  for (const Setting *at = test->settings; at < test->settings + test->setting_count; at++)
    simresub_options_set(options, at->name, at->value, NULL);
  simresub_options_set(options, "library", trial->library, NULL);
  if (test->times.tables)
    simresub_options_set(options, "lut-library", tables_file(trial->scope, test->times.tables),
                         NULL);
  simresub_options_set(options, "certificate", output == OUTPUT ? trial->paths[PROOF] : NULL, NULL);
  simresub_status status = simresub_optimize_file(trial->paths[INPUT], trial->paths[output], format,
                                                  options, NULL, NULL);
  simresub_options_free(options);
  return status == SIMRESUB_OK;
}

static bool is_accepted(Trial *trial, int output, int proof) {
  simresub_options *options = simresub_options_new(SIMRESUB_VERIFY);
  simresub_options_set(options, "certificate", trial->paths[proof], NULL);
  simresub_options_set(options, "library", trial->library, NULL);
  simresub_options_set(options, "threads", one_in(&trial->random, 8) ? "3" : "1", NULL);
  simresub_status status =
      simresub_verify_files(trial->paths[INPUT], trial->paths[output], options, NULL, NULL);
  simresub_options_free(options);
  return status == SIMRESUB_OK;
}

static void mend_checksums(Bytes proof) {
  uLong checksum = 0;
  for (size_t at = strlen(CERTIFICATE_MAGIC CERTIFICATE_VERSION), size; at + WORD <= proof.size;) {
    size = 0;
    for (size_t i = 0; i < WORD; i++)
      size |= (size_t)proof.at[at++] << 8 * i;
    if (at + size + WORD > proof.size)
      return;
    checksum = crc32_z(checksum, proof.at + at, size);
    at += size;
    for (size_t i = 0; i < WORD; i++)
      proof.at[at++] = (uint8_t)(checksum >> 8 * i);
  }
}

static void forge(Trial *trial, bool mends) {
  Bytes proof = load(trial, PROOF);
  proof.at[random_below(&trial->random, (uint32_t)proof.size)] ^=
      (uint8_t)(1 << random_below(&trial->random, 8));
  if (mends)
    mend_checksums(proof);
  save(trial, FORGED, proof.at, proof.size);
}

// Returns whether it has saved a mutant of the output with another function.
static bool save_wrong_output(Trial *trial, const Case *test) {
  simresub_options *options = simresub_options_new(SIMRESUB_READ);
  simresub_netlist *netlist;
  simresub_options_set(options, "library", trial->library, NULL);
  if (simresub_read_with(trial->paths[OUTPUT], options, &netlist, NULL))
    abort();
  Model mutant = model_of_netlist(trial->scope, netlist);
  simresub_netlist_free(netlist);
  simresub_options_free(options);
  mutate(&trial->random, &mutant);
  return !models_agree(trial->scope, &test->model, &mutant) &&
         model_save(trial->scope, &mutant, 0, trial->paths[MUTANT]);
}

static const char *run_trial(Trial *trial, const Case *test) {
  static const char *const formats[] = {"blif", "verilog", "aig"};
  const char *format = formats[random_below(&trial->random, case_is_mapped(test) ? 2 : 3)];
  if (test->library) {
    const char *cells = library_make(trial->scope, test->library).text;
    save(trial, CELLS, cells, strlen(cells));
    trial->library = trial->paths[CELLS];
  }
  if (!model_save(trial->scope, &test->model, test->times.ports, trial->paths[INPUT]) ||
      !optimize(trial, test, format, OUTPUT) || !optimize(trial, test, format, PLAIN))
    return "the library refused the case with a certificate";
  Bytes output = load(trial, OUTPUT), plain = load(trial, PLAIN);
  if (!*case_setting(test, "time-limit") &&
      (output.size != plain.size || memcmp(output.at, plain.at, plain.size) != 0))
    return "the certificate changed the result";
  if (!is_accepted(trial, OUTPUT, PROOF))
    return "the certificate was refused";
  forge(trial, false);
  if (is_accepted(trial, OUTPUT, FORGED))
    return "a damaged certificate was accepted";
  if (test->model.sources > MOST_EXHAUSTIVE_SOURCES || !save_wrong_output(trial, test))
    return NULL;
  bool accepted = is_accepted(trial, MUTANT, PROOF);
  for (int i = 0; i < FORGERIES; i++) {
    forge(trial, true);
    accepted |= is_accepted(trial, MUTANT, FORGED);
  }
  return accepted ? "a certificate was accepted for a wrong netlist" : NULL;
}

const char *case_check_certificate(Scope *scope, const Case *test, Tally *tally) {
  Trial trial = {scope, {strtoull(case_setting(test, "seed"), NULL, 0)}, .library = NULL};
  char folder[] = "/tmp/differential-XXXXXX";
  if (!one_in(&trial.random, ONE_CASE_IN) || model_gates(&test->model) > LARGE_GATES)
    return NULL;
  if (!mkdtemp(folder))
    abort();
  for (int which = 0; which < FILE_COUNT; which++)
    snprintf(trial.paths[which], PATH_SIZE, "%s/%d", folder, which);
  tally->reached[REACH_FORGED]++;
  const char *fault = run_trial(&trial, test);
  for (int which = 0; which < FILE_COUNT; which++)
    remove(trial.paths[which]);
  rmdir(folder);
  return fault;
}
