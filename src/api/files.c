// Reading and writing netlists, and writing other files.
#include "api/formats.h"
#include "api/netlist.h"
#include "api/options.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *path;
  bool in_memory;
  const void *bytes;
  size_t size;
  const simresub_options *options;
  bool keeps_tables;
  simresub_netlist *handle;
  simresub_netlist **result;
} Reading;

static void read_body(Call *call, void *argument) {
  Reading *reading = argument;
  simresub_netlist *handle = reading->handle;
  call_require(call, reading->path, reading->in_memory ? "name" : "path");
  call_require(call, reading->result, "netlist");
  if (reading->size)
    call_require(call, reading->bytes, "bytes");
  call_allocated(call, handle);
  netlist_use_library(handle, options_library(call, reading->options, NULL));
  ReadOptions options = options_for_reading(reading->options, handle->library);
  options.keep_tables = reading->keeps_tables;
  netlist_release(handle->netlist);
  Span content = {reading->size ? reading->bytes : "", reading->size};
  if (reading->in_memory)
    handle->netlist = netlist_parse_with(handle->root, reading->path, content, &options,
                                         &handle->format, &call->warnings);
  else
    handle->netlist =
        netlist_read_with(handle->root, reading->path, &options, &handle->format, &call->warnings);
}

static simresub_status read_netlist(Reading reading, simresub_messages *messages) {
  simresub_netlist *handle = reading.handle = simresub_netlist_new();
  simresub_status status = call_run(handle ? handle->root : NULL, read_body, &reading, messages);
  if (reading.result)
    *reading.result = status == SIMRESUB_OK ? handle : NULL;
  if (status != SIMRESUB_OK)
    simresub_netlist_free(handle);
  return status;
}

simresub_status simresub_read(const char *path, simresub_netlist **netlist,
                              simresub_messages *messages) {
  return read_netlist((Reading){path, .result = netlist}, messages);
}

simresub_status simresub_parse(const char *name, const void *bytes, size_t size,
                               simresub_netlist **netlist, simresub_messages *messages) {
  return read_netlist((Reading){name, true, bytes, size, .result = netlist}, messages);
}

simresub_status simresub_read_with(const char *path, const simresub_options *options,
                                   simresub_netlist **netlist, simresub_messages *messages) {
  return read_netlist((Reading){path, .options = options, .keeps_tables = true, .result = netlist},
                      messages);
}

simresub_status simresub_parse_with(const char *name, const void *bytes, size_t size,
                                    const simresub_options *options, simresub_netlist **netlist,
                                    simresub_messages *messages) {
  return read_netlist((Reading){name, true, bytes, size, .options = options, .keeps_tables = true,
                                .result = netlist},
                      messages);
}

typedef struct {
  const simresub_netlist *handle;
  const char *path, *format;
  char **bytes;
  size_t *size;
} Writing;

static void write_to(Call *call, const Writing *writing, Sink *sink) {
  const Netlist *netlist = netlist_of(call, writing->handle, "netlist");
  FormatWish wish = {writing->path, writing->format, writing->handle->format, RESULT_GATES};
  if (netlist->mapping && !writing->format && !simresub_format_of(writing->path))
    wish.kind = netlist->mapping->library ? RESULT_CELLS : RESULT_TABLES;
  Format format = output_format(call, netlist, sink, wish);
  netlist_write(sink, netlist, format, &call->warnings);
  if (netlist->mapping && netlist->mapping->library)
    netlist_warn_of_growth(call->scope, netlist, format, 0, &call->warnings);
  sink_commit(sink);
}

static void write_body(Call *call, void *argument) {
  const Writing *writing = argument;
  netlist_of(call, writing->handle, "netlist");
  call_require(call, writing->path, "path");
  write_to(call, writing, sink_open(call->scope, writing->path));
}

simresub_status simresub_write(const simresub_netlist *netlist, const char *path,
                               const char *format, simresub_messages *messages) {
  return call_run(NULL, write_body, &(Writing){netlist, path, .format = format}, messages);
}

static void write_memory_body(Call *call, void *argument) {
  const Writing *writing = argument;
  call_require(call, writing->bytes, "bytes");
  call_require(call, writing->size, "size");
  Sink *sink = sink_to_memory(call->scope);
  write_to(call, writing, sink);
  Span content = sink_content(sink);
  char *copy = calloc(content.size + 1, 1);
  call_allocated(call, copy);
  *writing->bytes = memcpy(copy, content.at, content.size);
  *writing->size = content.size;
}

simresub_status simresub_write_memory(const simresub_netlist *netlist, const char *format,
                                      char **bytes, size_t *size, simresub_messages *messages) {
  if (bytes)
    *bytes = NULL;
  if (size)
    *size = 0;
  return call_run(NULL, write_memory_body, &(Writing){netlist, "memory", format, bytes, size},
                  messages);
}

struct simresub_file {
  Scope *root;
  Sink *sink; // NULL once used
};

typedef struct {
  simresub_file *file, **result;
  const char *path;
} Opening;

static void open_body(Call *call, void *argument) {
  const Opening *opening = argument;
  call_require(call, opening->path, "path");
  call_require(call, opening->result, "file");
  call_allocated(call, opening->file);
  Scope *root = opening->file->root;
  call_allocated(call, root);
  size_t size = strlen(opening->path) + 1;
  opening->file->sink = sink_open(root, memcpy(NEW_ARRAY(root, char, size), opening->path, size));
}

simresub_status simresub_file_open(const char *path, simresub_file **file,
                                   simresub_messages *messages) {
  simresub_file *handle = calloc(1, sizeof *handle);
  Scope *root = handle ? handle->root = scope_new() : NULL;
  simresub_status status = call_run(root, open_body, &(Opening){handle, file, path}, messages);
  if (file)
    *file = status == SIMRESUB_OK ? handle : NULL;
  if (!file || status != SIMRESUB_OK)
    simresub_file_free(handle);
  return status;
}

typedef struct {
  simresub_file *file;
  const void *bytes;
  size_t size;
} Content;

static void commit_body(Call *call, void *argument) {
  const Content *content = argument;
  call_require(call, content->file, "file");
  if (content->size)
    call_require(call, content->bytes, "bytes");
  Sink *sink = content->file->sink;
  if (!sink)
    scope_fail(call->scope, STATUS_BAD_USAGE, "the file has been committed before");
  content->file->sink = NULL;
  if (content->size)
    sink_write(sink, content->bytes, content->size);
  sink_commit(sink);
}

simresub_status simresub_file_commit(simresub_file *file, const void *bytes, size_t size,
                                     simresub_messages *messages) {
  return call_run(file ? file->root : NULL, commit_body, &(Content){file, bytes, size}, messages);
}

void simresub_file_free(simresub_file *file) {
  if (file)
    scope_release(file->root);
  free(file);
}
