// Reading a whole file: its plain part, and then what its records say.
#include "io/aiger/aiger.h"

#include "io/aiger/boxes.h"
#include "io/aiger/fail.h"
#include "io/aiger/read.h"
#include "io/aiger/records.h"
#include "io/aiger/tables.h"
#include "io/stream/text.h"

// These records describe ports, latches or boxes alone: white boxes, constraint count, delays,
// latch classes, hierarchy, arrival times, required times, register classes and initial values. 'n'
// is the design's name, and stops Yosys from reading the file. All others are taken to describe
// gates.
#define KEPT_RECORDS "acdfhiors"

static void keep_records(const Source *source, Span records, Netlist *netlist, Warnings *warnings) {
  char *kept = NEW_ARRAY(netlist->scope, char, records.size), *kept_end = kept;
  char dropped['z' - 'A' + 2] = "";
  for (const char *at = records.at; at < span_end(records); at = span_end(record_payload(at))) {
    Span payload = record_payload(at);
    if (*at == 'n')
      netlist_set_model(netlist, (Span){payload.at, strnlen(payload.at, payload.size)});
    else if (strchr(KEPT_RECORDS, *at))
      kept_end = mempcpy(kept_end, at, RECORD_HEADER_SIZE + payload.size);
    else if (!strchr(dropped, *at) && !(*at == 'm' && netlist->mapping))
      dropped[strlen(dropped)] = *at;
  }
  netlist->extensions = span_between(kept, kept_end);
  if (dropped[0])
    warnings_add(warnings, "%s: extension records about gates, such as a mapping, are left out: %s",
                 source->name, dropped);
}

void aiger_read(const Source *source, const ReadOptions *options, Netlist *netlist,
                Warnings *warnings) {
  (void)options;
  Span records = aiger_read_plain(source, netlist), tables = record_find(records, 'm');
  xaiger_read_timing(source, records, netlist, warnings);
  // An ASCII file's gates have been renumbered.
  if (tables.at && aiger_is_binary(source) && record_find(records, 'h').at)
    netlist->mapping = xaiger_read_tables(netlist->scope, source->scope, tables, netlist->logic);
  keep_records(source, records, netlist, warnings);
}
