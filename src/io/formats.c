#include "io/formats.h"

#include "io/aiger/aiger.h"
#include "io/aiger/records.h"
#include "io/bench/bench.h"
#include "io/blif/blif.h"
#include "io/detect.h"
#include "io/eqn/eqn.h"
#include "io/pla/pla.h"
#include "io/stream/text.h"
#include "io/truth/truth.h"
#include "io/verilog/verilog.h"
#include "netlist/expand.h"
#include "netlist/storage.h"

// Which of the latches' types and clocks a format can state.
typedef enum { CLOCKS_NONE, CLOCKS_NAMED, CLOCKS_ALL } ClockSupport;

typedef struct {
  const char *name, *extension, *title;
  void (*read)(const Source *, const ReadOptions *, Netlist *, Warnings *);
  void (*write)(Sink *, const Netlist *, Warnings *);
  ClockSupport clocks;
  bool has_properties; // and extension records
} FormatInfo;

static const FormatInfo FORMATS[] = {
    [FORMAT_UNKNOWN] = {.name = "unknown"},
    [FORMAT_AIGER] = {"aig", "aiger", "AIGER", aiger_read, aiger_write_binary, CLOCKS_NONE, true},
    [FORMAT_AIGER_ASCII] = {"aag", "aag", "AIGER", aiger_read, aiger_write_ascii, CLOCKS_NONE,
                            true},
    [FORMAT_BLIF] = {"blif", "blif", "BLIF", blif_read, blif_write, CLOCKS_ALL, false},
    [FORMAT_BENCH] = {"bench", "bench", "BENCH", bench_read, bench_write, CLOCKS_NONE, false},
    [FORMAT_VERILOG] = {"verilog", "v", "Verilog", verilog_read, verilog_write, CLOCKS_NAMED,
                        false},
    [FORMAT_XAIGER] = {"xaig", "xaig", "XAIGER", aiger_read, aiger_write_extended, CLOCKS_NONE,
                       true},
    [FORMAT_PLA] = {"pla", "pla", "PLA", .read = pla_read},
    [FORMAT_EQN] = {"eqn", "eqn", "EQN", .read = eqn_read},
    [FORMAT_TRUTH] = {"truth", "truth", "a truth table", .read = truth_read},
};
enum { FORMAT_COUNT = sizeof FORMATS / sizeof *FORMATS };

const char *format_name(Format format) {
  return FORMATS[format].name;
}

bool format_holds_mapping(Format format) {
  return FORMATS[format].clocks != CLOCKS_NONE;
}

Format format_for(const Netlist *netlist, Format format) {
  return format == FORMAT_AIGER && netlist_is_xaiger(netlist) ? FORMAT_XAIGER : format;
}

static Format format_from_span(Span name) {
  static const char *const verilog[] = {"sv", "vg", "gv", "vm", "vqm", "vh", "svh"};
  for (size_t i = 0; i < sizeof verilog / sizeof *verilog; i++)
    if (span_is(name, verilog[i]))
      return FORMAT_VERILOG;
  if (span_is(name, "eblif"))
    return FORMAT_BLIF;
  for (int format = FORMAT_UNKNOWN + 1; format < FORMAT_COUNT; format++)
    if (span_is(name, FORMATS[format].name) || span_is(name, FORMATS[format].extension))
      return (Format)format;
  return FORMAT_UNKNOWN;
}

Format format_from_name(const char *name) {
  return format_from_span(span_of(name));
}

Format format_from_path(const char *path) {
  Span stem = path_without_gz(path);
  const char *dot = memrchr(stem.at, '.', stem.size);
  return dot ? format_from_span(span_between(dot + 1, span_end(stem))) : FORMAT_UNKNOWN;
}

static Netlist *read_source(Scope *parent, Source source, const ReadOptions *options,
                            Format *format, Warnings *warnings) {
  Format found = detect_format(&source);
  Netlist *netlist = netlist_new(parent);
  FORMATS[found].read(&source, options, netlist, warnings);
  netlist->format_lacks_properties = !FORMATS[found].has_properties;
  scope_release(source.scope);
  if (format)
    *format = port_timing_has_boxes(netlist->timing) ? format_for(netlist, found) : found;
  return netlist;
}

Netlist *netlist_read_with(Scope *parent, const char *path, const ReadOptions *options,
                           Format *format, Warnings *warnings) {
  return read_source(parent, source_open(scope_child(parent), path), options, format, warnings);
}

Netlist *netlist_parse_with(Scope *parent, const char *name, Span content,
                            const ReadOptions *options, Format *format, Warnings *warnings) {
  return read_source(parent, source_from_memory(scope_child(parent), name, content), options,
                     format, warnings);
}

static Lit clock_lit(const Netlist *netlist, const Latch *latch) {
  return latch->clock == NO_CLOCK ? LIT_NONE
                                  : netlist_lit(netlist, (Port){PORT_CLOCK, latch->clock});
}

// Why the latches would behave differently in a format with this support, or NULL. Without clocks,
// all latches step together, which is true to flip-flops on one edge of one free-running clock.
static const char *clocking_obstacle(const Netlist *netlist, ClockSupport support) {
  for (uint32_t i = 0; support != CLOCKS_ALL && i < netlist_count(netlist, PORT_LATCH); i++) {
    const Latch *latch = &netlist->latches[i], *first = netlist->latches;
    Lit clock = clock_lit(netlist, latch);
    if (latch->type > LATCH_RISING_EDGE && support == CLOCKS_NONE)
      return "level-sensitive or asynchronous latches";
    if (latch->type == LATCH_ASYNCHRONOUS || (latch->type > LATCH_RISING_EDGE && clock == LIT_NONE))
      return "asynchronous latches, or level-sensitive ones without a clock";
    if (support == CLOCKS_NAMED)
      continue;
    if (clock != clock_lit(netlist, first) ||
        (latch->type == LATCH_FALLING_EDGE) != (first->type == LATCH_FALLING_EDGE))
      return "latches on different clocks or edges";
    if (clock != LIT_NONE && !netlist_is_input(netlist, clock))
      return "a clock that is driven by logic";
  }
  return NULL;
}

// A BENCH file is recognised by its first port.
static bool has_ports(const Netlist *netlist) {
  return netlist_count(netlist, PORT_INPUT) ||
         netlist->logic->outputs.count >
             netlist_count(netlist, PORT_LATCH) + netlist_count(netlist, PORT_CLOCK);
}

static void check_records(Scope *scope, const char *name, const Netlist *netlist, Format format) {
  Records records = records_of(netlist);
  bool agree =
      records_have_one_class(records.classes[0]) && records_have_one_class(records.classes[1]);
  for (uint32_t i = 0; records.resets.size && i < netlist_count(netlist, PORT_LATCH); i++)
    agree &= records_reset(&records, netlist, i) == netlist->latches[i].reset;
  if (!agree && !FORMATS[format].has_properties)
    scope_fail(scope, STATUS_BAD_USAGE,
               "%s: %s output cannot hold the initial values or classes that AIGER's extension "
               "records give the latches: write AIGER instead",
               name, FORMATS[format].title);
}

static void check_timed_boxes(Scope *scope, const char *name, const Netlist *netlist,
                              Format format) {
  if (!port_timing_has_boxes(netlist->timing))
    return;
  if (!FORMATS[format].has_properties)
    scope_fail(scope, STATUS_BAD_USAGE,
               "%s: %s output cannot hold XAIGER's boxes: write .xaig instead", name,
               FORMATS[format].title);
  if (!xaiger_has_all_ports(netlist))
    scope_fail(scope, STATUS_BAD_USAGE,
               "%s: the boxes cannot be written, since ports were added after they were read",
               name);
}

static void check_boxes(Scope *scope, const char *name, const Netlist *netlist, Format format) {
  const Instances *instances = &netlist->instances;
  const char *unfit = format == FORMAT_BLIF ? blif_unfit_name(instances) : NULL;
  if (unfit)
    scope_fail(
        scope, STATUS_BAD_USAGE,
        "%s: BLIF output cannot hold the name '%.*s', which an instance needs: write Verilog "
        "instead",
        name, QUOTE_LIMIT, unfit);
  if (format_holds_mapping(format) || !(instances->count || netlist_count(netlist, PORT_FROM_BOX)))
    return;
  Storage storage;
  const char *type = instances->count ? instance_type_name(instances, instances->at) : NULL;
  if (!type)
    scope_fail(scope, STATUS_BAD_USAGE,
               "%s: %s output cannot hold a net that only power pins drive: write BLIF instead",
               name, FORMATS[format].title);
  scope_fail(scope, STATUS_BAD_USAGE, "%s: %s output cannot hold %s ('%.*s'): write BLIF instead",
             name, FORMATS[format].title,
             storage_from_name(&storage, span_of(type))
                 ? "a register with an asynchronous reset, set or load"
                 : "a black box",
             QUOTE_LIMIT, type);
}

// Returns what is to be written, which may belong to `scope`.
static const Netlist *fit_to_format(Scope *scope, const char *name, const Netlist *netlist,
                                    Format format) {
  if (format == FORMAT_UNKNOWN)
    scope_fail(scope, STATUS_BAD_USAGE,
               "%s: cannot tell which format to write: use .aig, .aag, .blif, .bench or .v", name);
  if (!FORMATS[format].write)
    scope_fail(scope, STATUS_BAD_USAGE,
               "%s: %s can be read but not written: use .aig, .aag, .blif, .bench or .v", name,
               FORMATS[format].title);
  if (!format_holds_mapping(format))
    netlist = netlist_expand_without_nets(scope, netlist);
  check_boxes(scope, name, netlist, format);
  check_timed_boxes(scope, name, netlist, format);
  check_records(scope, name, netlist, format);
  const char *obstacle = clocking_obstacle(netlist, FORMATS[format].clocks);
  if (format == FORMAT_BENCH && !has_ports(netlist))
    obstacle = "a design without ports";
  if (obstacle)
    scope_fail(scope, STATUS_BAD_USAGE, "%s: %s output cannot hold %s: write BLIF instead", name,
               FORMATS[format].title, obstacle);
  return netlist;
}

void netlist_check_format(Scope *scope, const char *name, const Netlist *netlist, Format format) {
  Scope *work = scope_child(scope);
  fit_to_format(work, name, netlist, format);
  scope_release(work);
}

static void warn_of_losses(const char *name, const Netlist *netlist, const FormatInfo *format,
                           Warnings *warnings) {
  if (format->clocks == CLOCKS_NONE && netlist_count(netlist, PORT_LATCH) &&
      netlist->latches[0].type != LATCH_UNTYPED)
    warnings_add(warnings, "%s: %s has no clocks, so the latches' common clock becomes implicit",
                 name, format->title);
  if (netlist->timing && !netlist_is_xaiger(netlist) && format != &FORMATS[FORMAT_BLIF] &&
      format != &FORMATS[FORMAT_XAIGER])
    warnings_add(warnings, "%s: %s cannot hold arrival and required times, so they are left out",
                 name, format->title);
  if (format->has_properties)
    return;
  for (PortKind kind = PORT_BAD; kind <= PORT_FAIRNESS; kind++)
    if (netlist_count(netlist, kind))
      warnings_add(warnings,
                   "%s: %s has no properties, so each %s becomes a plain output (%u in all)", name,
                   format->title, port_kind_name(kind), netlist_count(netlist, kind));
  if (netlist->extensions.size)
    warnings_add(warnings,
                 "%s: %s cannot hold AIGER's extension records (constraint count, register data, "
                 "timing), so they are left out",
                 name, format->title);
}

static void warn_of_marks(const char *name, const Netlist *netlist, Format format,
                          Warnings *warnings) {
  bool has_marks = netlist->kept_nets.count;
  for (uint32_t i = 0; i < netlist->instances.count; i++)
    has_marks |= netlist->instances.at[i].is_kept;
  if (has_marks && !format_holds_mapping(format))
    warnings_add(warnings,
                 "%s: %s cannot keep the instances and wires that are marked keep or dont_touch, "
                 "so they become plain logic",
                 name, FORMATS[format].title);
}

void netlist_write(Sink *sink, const Netlist *netlist, Format format, Warnings *warnings) {
  Scope *work = scope_child(sink->scope);
  const Netlist *whole = netlist;
  netlist = fit_to_format(work, sink->name, netlist, format);
  warn_of_marks(sink->name, whole, format, warnings);
  warn_of_losses(sink->name, netlist, &FORMATS[format], warnings);
  FORMATS[format_for(netlist, format)].write(sink, netlist, warnings);
  scope_release(work);
}

Cost netlist_cost(Scope *scope, const Netlist *netlist, Format format) {
  const Instances *instances = &netlist->instances;
  const Mapping *mapping = netlist->mapping;
  Scope *work = scope_child(scope);
  if (mapping->library && format_holds_mapping(format))
    mapping = (format == FORMAT_BLIF ? blif_written_cells : verilog_written_cells)(work, netlist);
  Cost cost = mapping_cost(work, mapping);
  scope_release(work);
  for (uint32_t i = 0; netlist->mapping->library && i < instances->count; i++) {
    const Cell *cell = instance_type(instances, &instances->at[i])->cell;
    if (cell && cell->is_logic && __builtin_add_overflow(cost.area, cell_area(cell), &cost.area))
      cost.area = INT64_MAX;
  }
  return cost;
}

void netlist_warn_of_growth(Scope *scope, const Netlist *netlist, Format format, Area before,
                            Warnings *warnings) {
  Area written = netlist_cost(scope, netlist, format).area;
  if (written > before && written > netlist_cost(scope, netlist, FORMAT_UNKNOWN).area)
    warnings_add(warnings,
                 "the area grows, because in %s an output that is constant or repeats another "
                 "signal needs a buffer or other cell of its own%s",
                 FORMATS[format].title,
                 format == FORMAT_BLIF ? "; Verilog has plain connections" : " with this library");
}
