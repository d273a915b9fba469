/* simresub: shrinks logic netlists, as AND gates, look-up tables or library cells.
 *
 * The library has no global state, and never prints, exits or handles signals. Threads may use
 * separate handles at the same time, and may share a handle that all of them pass as const.
 * A NULL handle, an unknown name or a number out of range is an error, never a crash. */
#ifndef SIMRESUB_H
#define SIMRESUB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

#define SIMRESUB_VERSION "0.3.0"
/* The version of the library that is linked. */
const char *simresub_version(void);
/* How many cores this process may use, going by its affinity and CPU quota. */
unsigned simresub_cores(void);
/* How many bytes it may use, going by the memory that is available and its control groups. */
uint64_t simresub_memory(void);

/* Spells a name as reports do: UTF-8 stays, and any other byte becomes \xNN. Like snprintf, it
 * stores at most `size` bytes and returns the length of the whole. */
size_t simresub_spell(const char *name, char *spelt, size_t size);

/* ---- Errors and warnings ---- */

/* Later versions may add to every enumeration in this header. */
typedef enum {
  SIMRESUB_OK,
  SIMRESUB_NOT_EQUIVALENT,
  SIMRESUB_UNDECIDED,
  SIMRESUB_BAD_USAGE,
  SIMRESUB_BAD_INPUT,
  SIMRESUB_NO_MEMORY,
  SIMRESUB_CANNOT_WRITE
} simresub_status;

/* "ok", "not_equivalent", "bad_input" and so on; "unknown" for a value that is no status. */
const char *simresub_status_name(simresub_status status);

#define SIMRESUB_ERROR_SIZE 1024

/* The last argument of each call that returns a status. Start it zeroed, or pass NULL. */
typedef struct {
  /* Told what a call had to assume or could not keep. May be NULL. */
  void (*on_warning)(void *user, const char *text);
  void *user;
  /* Why the last call did not return SIMRESUB_OK; otherwise empty. */
  char error[SIMRESUB_ERROR_SIZE];
} simresub_messages;

/* ---- Cell libraries ---- */

typedef struct simresub_library simresub_library;

/* Liberty or genlib files, gzipped or not, that together make one library. On failure *library is
 * NULL. Options and netlists that use a library keep it alive, so it may be freed at any time. */
simresub_status simresub_library_read(const char *const *paths, size_t count,
                                      simresub_library **library, simresub_messages *messages);
/* `name` stands for the file in messages. */
simresub_status simresub_library_parse(const char *name, const void *bytes, size_t size,
                                       simresub_library **library, simresub_messages *messages);
void simresub_library_free(simresub_library *library);

/* Strings live as long as the library. What does not exist gives NULL or NaN. */
const char *simresub_library_time_unit(const simresub_library *library); /* "1ns"; "" for genlib */
double simresub_library_load_unit(const simresub_library *library); /* in farads; 0 for genlib */
const char *simresub_cell_name(const simresub_library *library, uint32_t index);
double simresub_cell_area(const simresub_library *library, const char *cell);
const char *simresub_cell_input(const simresub_library *library, const char *cell, uint32_t index);
const char *simresub_cell_output(const simresub_library *library, const char *cell, uint32_t index);

/* ---- Netlists ---- */

typedef struct simresub_netlist simresub_netlist;

/* Twice a node's number, plus 1 for its complement. Node 0 is constant false. */
typedef uint32_t simresub_literal;
#define SIMRESUB_FALSE 0u
#define SIMRESUB_TRUE 1u
#define SIMRESUB_NO_LITERAL UINT32_MAX

typedef enum {
  SIMRESUB_INPUT,
  SIMRESUB_LATCH,
  SIMRESUB_OUTPUT,
  SIMRESUB_BAD_STATE,
  SIMRESUB_CONSTRAINT,
  SIMRESUB_JUSTICE,
  SIMRESUB_FAIRNESS,
  SIMRESUB_CLOCK,
  SIMRESUB_TO_INSTANCE,  /* what the logic gives one pin of an instance */
  SIMRESUB_FROM_INSTANCE /* a net that instances drive, and the logic takes as an input */
} simresub_port_kind;

typedef enum {
  SIMRESUB_RESET_ZERO,
  SIMRESUB_RESET_ONE,
  SIMRESUB_RESET_DONT_CARE,
  SIMRESUB_RESET_UNKNOWN
} simresub_reset;

/* An empty netlist, or NULL when memory is short. Every _free function accepts NULL. */
simresub_netlist *simresub_netlist_new(void);
void simresub_netlist_free(simresub_netlist *netlist);
/* An independent netlist with the same literals. On failure *copy is NULL. */
simresub_status simresub_netlist_copy(const simresub_netlist *netlist, simresub_netlist **copy,
                                      simresub_messages *messages);

/* Building. Names are copied and may be NULL. A call that fails returns SIMRESUB_NO_LITERAL and
 * spoils the netlist: simresub_netlist_status and every operation on it then return that first
 * error, so the calls need no checks of their own. */
simresub_literal simresub_add_input(simresub_netlist *netlist, const char *name);
/* Returns the latch's state, which it keeps until simresub_set_next says otherwise. */
simresub_literal simresub_add_latch(simresub_netlist *netlist, const char *name,
                                    simresub_reset reset);
/* `state` is what simresub_add_latch returned. */
void simresub_set_next(simresub_netlist *netlist, simresub_literal state, simresub_literal next);
void simresub_add_output(simresub_netlist *netlist, const char *name, simresub_literal value);
simresub_literal simresub_not(simresub_literal a);
simresub_literal simresub_and(simresub_netlist *netlist, simresub_literal a, simresub_literal b);
simresub_literal simresub_or(simresub_netlist *netlist, simresub_literal a, simresub_literal b);
simresub_literal simresub_xor(simresub_netlist *netlist, simresub_literal a, simresub_literal b);
simresub_literal simresub_mux(simresub_netlist *netlist, simresub_literal select,
                              simresub_literal then, simresub_literal otherwise);
simresub_status simresub_netlist_status(const simresub_netlist *netlist,
                                        simresub_messages *messages);

/* Reading back. What does not exist gives 0, NULL, false, SIMRESUB_NO_LITERAL or
 * SIMRESUB_RESET_UNKNOWN. A gate's number is higher than its fanins'. */
uint32_t simresub_node_count(const simresub_netlist *netlist);
uint32_t simresub_and_count(const simresub_netlist *netlist);
/* Whether the node is an AND gate; if so, stores its two inputs. */
bool simresub_fanins(const simresub_netlist *netlist, uint32_t node, simresub_literal fanins[2]);
uint32_t simresub_port_count(const simresub_netlist *netlist, simresub_port_kind kind);
/* Valid until the netlist next changes. */
const char *simresub_port_name(const simresub_netlist *netlist, simresub_port_kind kind,
                               uint32_t index);
/* The literal of an input, a latch's state or an instance's net; or what drives any other port but
 * a justice property. */
simresub_literal simresub_port_literal(const simresub_netlist *netlist, simresub_port_kind kind,
                                       uint32_t index);
simresub_literal simresub_latch_next(const simresub_netlist *netlist, uint32_t index);
simresub_reset simresub_latch_reset(const simresub_netlist *netlist, uint32_t index);

/* Simulates 64 * `words` patterns, a bit each. `inputs` has a row of `words` words for each input,
 * then each latch, then each SIMRESUB_FROM_INSTANCE. `values` gets a row for each of the `count`
 * literals. */
simresub_status simresub_simulate(const simresub_netlist *netlist, const uint64_t *inputs,
                                  size_t words, const simresub_literal *literals, size_t count,
                                  uint64_t *values, simresub_messages *messages);

/* ---- Mapped netlists ----
 * A mapped netlist holds its logic twice: as AND gates, which the calls above read, and as look-up
 * tables or cells. Those have node numbers of their own, in which a signal is a literal that is
 * never complemented, or a constant. Adding to a netlist that was read or optimised leaves only
 * its AND gates. */

/* Building. Add all inputs and latches first, then either tables or the cells of one library, but
 * no AND gates. From then on simresub_add_output and simresub_set_next take signals.
 *
 * A table has up to 8 inputs. Its value when input i is bit i of m is bit m % 64 of table[m / 64].
 */
simresub_literal simresub_add_table(simresub_netlist *netlist, const simresub_literal *inputs,
                                    uint32_t count, const uint64_t *table);
/* A combinational cell, with its inputs in the order of simresub_cell_input. Returns the signal of
 * its first output; each further one is 2 higher. */
simresub_literal simresub_add_cell(simresub_netlist *netlist, const simresub_library *library,
                                   const char *cell, const simresub_literal *inputs,
                                   uint32_t count);

/* One table, or one output of a cell. Its pointers are valid until the netlist next changes. */
typedef struct {
  const simresub_literal *inputs;
  uint32_t input_count;
  const uint64_t *table;  /* NULL for a cell of more than 6 inputs */
  const char *cell, *pin; /* the cell and its output; NULL for a table */
  bool same_instance;     /* it is a further output of the cell of the node before */
} simresub_gate;

/* 0 if the netlist is not mapped. Nodes come after their inputs. */
uint32_t simresub_mapped_node_count(const simresub_netlist *netlist);
/* Whether the node is a table or a cell's output; if so, describes it. */
bool simresub_mapped_gate(const simresub_netlist *netlist, uint32_t node, simresub_gate *gate);
/* As simresub_port_literal and simresub_latch_next. */
simresub_literal simresub_mapped_port(const simresub_netlist *netlist, simresub_port_kind kind,
                                      uint32_t index);
simresub_literal simresub_mapped_next(const simresub_netlist *netlist, uint32_t index);

/* ---- Instances ----
 * Black boxes, and flip-flops and cells that are neither latches nor logic. They come from files,
 * and stay as they are. Strings are valid until the netlist next changes. */

typedef struct {
  const char *type, *name; /* the name may be NULL */
  uint32_t pin_count;
} simresub_instance;

/* One bit of a connection. One made by position has the name "$1", "$2" and so on. */
typedef struct {
  const char *name;
  bool in_bus;
  int32_t bit; /* its index in the bus */
  /* Unless it is open, it is this port: a SIMRESUB_TO_INSTANCE, a SIMRESUB_FROM_INSTANCE, or the
   * SIMRESUB_INPUT of an inout port. */
  bool is_open;
  simresub_port_kind kind;
  uint32_t index;
} simresub_pin;

/* For index 0, 1, ... until they return false or NULL. */
bool simresub_instance_at(const simresub_netlist *netlist, uint32_t index,
                          simresub_instance *instance);
bool simresub_instance_pin(const simresub_netlist *netlist, uint32_t instance, uint32_t index,
                           simresub_pin *pin);
/* Returns the parameter's name. Its value is bits, a quoted string or a real number, as in BLIF. */
const char *simresub_instance_parameter(const simresub_netlist *netlist, uint32_t instance,
                                        uint32_t index, const char **value);

/* ---- Files ----
 * The path "-" is standard input or output, and an output whose name ends in ".gz" is compressed.
 * A regular file is replaced whole or not at all. A `format` is "aig", "aag", "blif", "bench",
 * "verilog" or "xaig"; NULL means the one that the path's extension names, or else the one that was
 * read, or BLIF where that cannot hold the netlist. */

typedef struct simresub_options simresub_options;

/* These tell the format from the content. On failure *netlist is NULL. */
simresub_status simresub_read(const char *path, simresub_netlist **netlist,
                              simresub_messages *messages);
/* `name` stands for the file in messages. */
simresub_status simresub_parse(const char *name, const void *bytes, size_t size,
                               simresub_netlist **netlist, simresub_messages *messages);
/* The same with the options "library", "top" and "dont-cares", from options of any operation or
 * NULL. Logic that is all cells, or all tables of up to 8 inputs, gives a mapped netlist. */
simresub_status simresub_read_with(const char *path, const simresub_options *options,
                                   simresub_netlist **netlist, simresub_messages *messages);
simresub_status simresub_parse_with(const char *name, const void *bytes, size_t size,
                                    const simresub_options *options, simresub_netlist **netlist,
                                    simresub_messages *messages);
/* A mapped netlist stays so in BLIF and Verilog, and its tables in XAIGER. Otherwise it becomes AND
 * gates. */
simresub_status simresub_write(const simresub_netlist *netlist, const char *path,
                               const char *format, simresub_messages *messages);
/* The caller passes *bytes to free. A NUL follows them, which *size does not count. */
simresub_status simresub_write_memory(const simresub_netlist *netlist, const char *format,
                                      char **bytes, size_t *size, simresub_messages *messages);
/* The format that a path's extension names, or NULL. It may be one that is only read, as "pla". */
const char *simresub_format_of(const char *path);
/* Finds whether this format can be written at all, and can hold a result under these options. */
simresub_status simresub_format_check(const char *format, const simresub_options *options,
                                      simresub_messages *messages);

/* Any other output, written with the same care. Open it before long work, to learn early that it
 * cannot be written. Freeing it without a commit leaves what was there before. */
typedef struct simresub_file simresub_file;
simresub_status simresub_file_open(const char *path, simresub_file **file,
                                   simresub_messages *messages);
/* Gives the file its whole content, once. */
simresub_status simresub_file_commit(simresub_file *file, const void *bytes, size_t size,
                                     simresub_messages *messages);
void simresub_file_free(simresub_file *file);

/* ---- Options ----
 * Names and values are those of the command line, such as "cut-size" and "12". */

typedef enum {
  SIMRESUB_OPTIMIZE = 1,
  SIMRESUB_PATTERNS = 2,
  SIMRESUB_VERIFY = 4,
  SIMRESUB_READ = 8, /* the other operations take its options too */
  SIMRESUB_STATS = 16
} simresub_operation;

typedef enum {
  SIMRESUB_OPTION_NUMBER,  /* a whole number, or "max" */
  SIMRESUB_OPTION_FLAG,    /* "true" or "false" */
  SIMRESUB_OPTION_CHOICE,  /* one of simresub_option_choices */
  SIMRESUB_OPTION_SECONDS, /* a decimal number, or "max" */
  SIMRESUB_OPTION_OUTPUT,  /* the path of a further file to write; verify reads "certificate" */
  SIMRESUB_OPTION_INPUT,   /* the path of a further file to read */
  SIMRESUB_OPTION_DECIMAL, /* a decimal number, or "max" */
  SIMRESUB_OPTION_NAME     /* a name, or a pattern for names */
} simresub_option_kind;

/* What an option is about, so that a long list can be shown in parts. */
typedef enum {
  SIMRESUB_GROUP_COMMON,
  SIMRESUB_GROUP_FILES,
  SIMRESUB_GROUP_REPORTS,
  SIMRESUB_GROUP_TABLES,
  SIMRESUB_GROUP_CELLS,
  SIMRESUB_GROUP_MACHINE,
  SIMRESUB_GROUP_PATTERNS,
  SIMRESUB_GROUP_TUNING
} simresub_option_group;

/* Options for one operation, all at their defaults. NULL when memory is short. */
simresub_options *simresub_options_new(simresub_operation operation);
void simresub_options_free(simresub_options *options);
/* Refuses an option that the operation does not heed. The order of calls does not matter: a preset
 * only supplies what is not set. A NULL value restores the default. */
simresub_status simresub_options_set(simresub_options *options, const char *name, const char *value,
                                     simresub_messages *messages);
/* The same, but an option that may be repeated, such as "library", keeps its earlier values. */
simresub_status simresub_options_add(simresub_options *options, const char *name, const char *value,
                                     simresub_messages *messages);
/* The value in effect, valid until the options next change. NULL for a path or a name that is not
 * set, and for an option that the operation does not heed. */
const char *simresub_options_get(const simresub_options *options, const char *name);
/* The values of an option that may be repeated, for index 0, 1, ... until NULL. */
const char *simresub_options_get_at(const simresub_options *options, const char *name,
                                    size_t index);
/* Takes the place of the files of the option "library", which are then not read. NULL undoes it. */
simresub_status simresub_options_use_library(simresub_options *options,
                                             const simresub_library *library,
                                             simresub_messages *messages);
/* Reads those files now, and uses them as above, so that many operations need not. */
simresub_status simresub_options_load_library(simresub_options *options,
                                              simresub_messages *messages);
/* Finds what would fail whatever the netlist, such as an instruction set that the CPU lacks. */
simresub_status simresub_options_check(const simresub_options *options,
                                       simresub_messages *messages);

/* Called as each stage starts and then some 20 times a second, on the operation's own thread,
 * with the share of the stage that is done, from 0 to 1. Returning false cancels. */
typedef bool (*simresub_progress)(void *user, const char *stage, double done);
void simresub_options_on_progress(simresub_options *options, simresub_progress progress,
                                  void *user);

/* Called likewise, with the share of the whole operation that is done, which never falls, and the
 * size of the best result so far. `unit` is "gates", "tables" or "area"; NULL if there is none. */
typedef bool (*simresub_watcher)(void *user, const char *stage, double done, double size,
                                 const char *unit);
void simresub_options_watch(simresub_options *options, simresub_watcher watcher, void *user);

/* The options of all operations, for index 0, 1, ... until the name is NULL. */
const char *simresub_option_name(size_t index);
const char *simresub_option_help(size_t index);
/* Words separated by '|'; empty unless the option is a choice. */
const char *simresub_option_choices(size_t index);
simresub_option_kind simresub_option_kind_of(size_t index);
simresub_option_group simresub_option_group_of(size_t index);
bool simresub_option_repeats(size_t index);
bool simresub_option_applies(size_t index, simresub_operation operation);

/* ---- Reports ----
 * A key is a path into the report's JSON, such as "ands_after" or "rungs.sat.calls"; the elements
 * of an array are numbered from 0. Strings live as long as the report. */

typedef struct simresub_report simresub_report;

void simresub_report_free(simresub_report *report);
/* NaN if there is no such number. True is 1 and false is 0. */
double simresub_report_number(const simresub_report *report, const char *key);
/* NULL if there is no such string. */
const char *simresub_report_text(const simresub_report *report, const char *key);
/* One object and a newline. NULL when memory is short. */
const char *simresub_report_json(simresub_report *report);

/* ---- Operations ----
 * `options` may be NULL for the defaults, and `report` if none is wanted. There is a report after
 * SIMRESUB_OK, SIMRESUB_NOT_EQUIVALENT and SIMRESUB_UNDECIDED; otherwise *report is NULL. */

/* Counts ports, instances, gates and levels; and the tables or cells of a mapped netlist. */
simresub_status simresub_stats(const simresub_netlist *netlist, simresub_report **report,
                               simresub_messages *messages);
/* The same under options for SIMRESUB_STATS. With "buffer" the netlist must be cells: its delay is
 * then the clock period, and the report has the critical path. */
simresub_status simresub_stats_with(const simresub_netlist *netlist,
                                    const simresub_options *options, simresub_report **report,
                                    simresub_messages *messages);

/* Replaces the logic by equivalent logic with no more gates; or, with "lut" or a library of either
 * kind, by a mapped netlist. Ports keep their order and names, but literals change. Cancelling, or
 * reaching the time limit, gives SIMRESUB_OK and the best netlist so far. With any other status the
 * netlist is as it was. */
simresub_status simresub_optimize(simresub_netlist *netlist, const simresub_options *options,
                                  simresub_report **report, simresub_messages *messages);
/* Opens the output, reads, optimises and writes. The two paths may be the same. */
simresub_status simresub_optimize_file(const char *input, const char *output, const char *format,
                                       const simresub_options *options, simresub_report **report,
                                       simresub_messages *messages);

/* Writes simulation patterns for the option "patterns" of later operations: a .pat file if that is
 * the extension of `output`, else a .srp file. Cancelling, or reaching the time limit, gives
 * SIMRESUB_OK and the patterns so far. */
simresub_status simresub_patterns(const simresub_netlist *netlist, const char *output,
                                  const simresub_options *options, simresub_report **report,
                                  simresub_messages *messages);
simresub_status simresub_patterns_file(const char *input, const char *output,
                                       const simresub_options *options, simresub_report **report,
                                       simresub_messages *messages);

/* SIMRESUB_OK only if the two are proved equivalent, with latches as cut points. Netlists whose
 * ports cannot be matched are SIMRESUB_BAD_INPUT. */
simresub_status simresub_verify(const simresub_netlist *a, const simresub_netlist *b,
                                const simresub_options *options, simresub_report **report,
                                simresub_messages *messages);
simresub_status simresub_verify_files(const char *a, const char *b, const simresub_options *options,
                                      simresub_report **report, simresub_messages *messages);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif
#endif
