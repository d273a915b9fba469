#include "cli/batch/plan.h"

#include "cli/terminal.h"

#include <errno.h>
#include <fts.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct {
  dev_t device;
  ino_t inode;
} Identity;

typedef struct {
  Plan plan;
  const simresub_options *options;
  const char *extension; // for the results; NULL to keep each input's
  Identity output;       // the output folder; zero if there is none yet
  Identity *inputs;      // one per job
} Search;

static Identity identity_of(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 ? (Identity){status.st_dev, status.st_ino} : (Identity){0, 0};
}

static int by_identity(const void *left, const void *right) {
  const Identity *a = left, *b = right;
  if (a->device != b->device)
    return a->device < b->device ? -1 : 1;
  return a->inode < b->inode ? -1 : a->inode > b->inode;
}

static int by_name(const void *left, const void *right) {
  return strcmp(((const Job *)left)->name, ((const Job *)right)->name);
}

static int largest_first(const void *left, const void *right) {
  const Job *a = left, *b = right;
  return a->bytes != b->bytes ? (a->bytes > b->bytes ? -1 : 1) : by_name(a, b);
}

// NULL gives NULL. Exits if results cannot be written in that format.
static const char *extension_for(const char *format, const simresub_options *options) {
  if (!format)
    return NULL;
  simresub_messages messages = terminal_messages();
  insist(simresub_format_check(format, options, &messages), &messages);
  char *path = format_text("name.%s", format);
  const char *name = simresub_format_of(path);
  free(path);
  return strcmp(name, "verilog") == 0 ? "v" : name;
}

// NULL to keep the input's. BLIF holds whatever its format cannot.
static const char *extension_of_result(const Search *search, const char *name) {
  const char *format = simresub_format_of(name);
  if (search->extension || !format)
    return search->extension;
  return simresub_format_check(format, search->options, NULL) == SIMRESUB_OK ? NULL : "blif";
}

// Takes over `name`.
static char *with_extension(char *name, const char *extension) {
  if (!extension)
    return name;
  char *dot = strrchr(name, '.');
  bool compressed = dot && strcasecmp(dot, ".gz") == 0;
  if (compressed)
    *dot = '\0';
  if (simresub_format_of(name) && (dot = strrchr(name, '.')))
    *dot = '\0';
  char *renamed = format_text("%s.%s%s", name, extension, compressed ? ".gz" : "");
  free(name);
  return renamed;
}

// What cannot be read becomes a job too, so that it fails and is listed.
static void add_job(Search *search, const char *input, char *name) {
  Plan *plan = &search->plan;
  if (plan->count == plan->capacity) {
    plan->capacity = 2 * plan->capacity + 1;
    plan->jobs = allocated(reallocarray(plan->jobs, plan->capacity, sizeof(Job)));
    search->inputs = allocated(reallocarray(search->inputs, plan->capacity, sizeof(Identity)));
  }
  struct stat status = {0};
  stat(input, &status);
  search->inputs[plan->count] = (Identity){status.st_dev, status.st_ino};
  plan->jobs[plan->count++] =
      (Job){format_text("%s", input), with_extension(name, extension_of_result(search, name)),
            (uint64_t)status.st_size};
}

// Takes the files that have a netlist's extension, and passes over hidden names and the results.
static void add_folder(Search *search, const char *folder, const char *prefix) {
  char *roots[] = {(char *)folder, NULL};
  FTS *tree = allocated(fts_open(roots, FTS_LOGICAL, NULL));
  for (FTSENT *entry; errno = 0, (entry = fts_read(tree));) {
    bool is_root = entry->fts_level == FTS_ROOTLEVEL, is_folder = entry->fts_info == FTS_D;
    bool unreadable = entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR;
    bool is_file =
        entry->fts_info == FTS_F || entry->fts_info == FTS_SLNONE || entry->fts_info == FTS_NS;
    if (is_root && unreadable)
      die(EXIT_USAGE, "%s: %s", folder, strerror(entry->fts_errno));
    if (is_root)
      continue;
    const char *below = entry->fts_path + strlen(folder);
    if (entry->fts_name[0] == '.' ||
        (is_folder && by_identity(&(Identity){entry->fts_statp->st_dev, entry->fts_statp->st_ino},
                                  &search->output) == 0))
      fts_set(tree, entry, FTS_SKIP);
    else if (unreadable || (is_file && simresub_format_of(entry->fts_name)))
      add_job(search, entry->fts_path, format_text("%s%s", prefix, below + (*below == '/')));
  }
  if (errno)
    die(errno == ENOMEM ? EXIT_RESOURCES : EXIT_USAGE, "%s: %s", folder, strerror(errno));
  fts_close(tree);
}

// Beside other operands, a folder's files go under its own name, as with cp -r.
static void add_operand(Search *search, const char *operand, bool alone) {
  if (strcmp(operand, "-") == 0)
    die(EXIT_USAGE, "batch cannot read standard input");
  struct stat status;
  if (stat(operand, &status) != 0 || !S_ISDIR(status.st_mode)) {
    add_job(search, operand, format_text("%s", basename(operand)));
    return;
  }
  char *folder = format_text("%s", operand);
  for (size_t end = strlen(folder); end > 1 && folder[end - 1] == '/'; end--)
    folder[end - 1] = '\0';
  const char *name = basename(folder);
  bool nameless = alone || strspn(name, ".") == strlen(name);
  char *prefix = nameless ? format_text("%s", "") : format_text("%s/", name);
  add_folder(search, folder, prefix);
  free(prefix);
  free(folder);
}

static void refuse_overwrites(Search *search, const char *folder) {
  const Plan *plan = &search->plan;
  qsort(plan->jobs, plan->count, sizeof(Job), by_name);
  qsort(search->inputs, plan->count, sizeof(Identity), by_identity);
  for (size_t i = 0; i < plan->count; i++) {
    const Job *job = &plan->jobs[i];
    char *path = format_text("%s/%s", folder, job->name);
    if (i > 0 && by_name(job - 1, job) == 0)
      die(EXIT_USAGE, "'%s' and '%s' would both be written to '%s'", job[-1].input, job->input,
          path);
    Identity result = identity_of(path);
    if (result.inode && bsearch(&result, search->inputs, plan->count, sizeof result, by_identity))
      die(EXIT_USAGE, "'%s' is an input of the batch; choose another output folder", path);
    free(path);
  }
}

static void job_free(Job *job) {
  free(job->input);
  free(job->name);
}

Plan plan_new(const Arguments *arguments, Shard shard) {
  const char *folder = arguments->switches[SWITCH_OUTPUT];
  Search search = {.options = arguments->options,
                   .extension =
                       extension_for(arguments->switches[SWITCH_FORMAT], arguments->options),
                   .output = identity_of(folder)};
  for (size_t i = 0; i < arguments->operand_count; i++)
    add_operand(&search, arguments->operands[i], arguments->operand_count == 1);
  if (!search.plan.count)
    die(EXIT_USAGE, "found no file with the extension of a netlist, such as .aig, .blif or .v");
  refuse_overwrites(&search, folder);
  free(search.inputs);

  // Dealing the files out in order of size gives each shard about the same work.
  Plan plan = search.plan;
  qsort(plan.jobs, plan.count, sizeof(Job), largest_first);
  plan.count = 0;
  for (size_t i = 0; i < search.plan.count; i++)
    if (i % shard.count == shard.index - 1)
      plan.jobs[plan.count++] = plan.jobs[i];
    else
      job_free(&plan.jobs[i]);
  return plan;
}

void plan_free(Plan *plan) {
  for (size_t i = 0; i < plan->count; i++)
    job_free(&plan->jobs[i]);
  free(plan->jobs);
}

void make_parents(const char *path) {
  char *copy = format_text("%s", path);
  for (char *slash = copy; (slash = strchr(slash + 1, '/')); *slash = '/') {
    *slash = '\0';
    mkdir(copy, ACCESSPERMS);
  }
  free(copy);
}
