// Reading and writing netlists, and writing other files.
#include "api/netlist.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *path;
  bool in_memory;
  const void *bytes;
  size_t size;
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
  netlist_release(handle->netlist);
  if (reading->in_memory)
    handle->netlist = netlist_parse(handle->root, reading->path,
                                    (Span){reading->size ? reading->bytes : "", reading->size},
                                    &handle->format, &call->warnings);
  else
    handle->netlist = netlist_read(handle->root, reading->path, &handle->format, &call->warnings);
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

const char *simresub_format_of(const char *path) {
  Format format = path ? format_from_path(path) : FORMAT_UNKNOWN;
  return format == FORMAT_UNKNOWN ? NULL : format_name(format);
}

Format output_format(Call *call, const Netlist *netlist, Format original, const char *path,
                     const char *name) {
  Format format = name ? format_from_name(name) : format_from_path(path);
  if (format == FORMAT_UNKNOWN && name)
    scope_fail(call->scope, STATUS_BAD_USAGE, "format takes aig|aag|blif|bench|verilog, not '%s'",
               name);
  if (format == FORMAT_UNKNOWN) {
    format = original;
    const char *dot = strrchr(path, '.');
    if (dot && !strchr(dot, '/'))
      warnings_add(&call->warnings, "%s: the extension names no format; writing %s", path,
                   format_name(format));
  }
  netlist_check_format(call->scope, path, netlist, format);
  return format;
}

typedef struct {
  const simresub_netlist *handle;
  const char *path, *format;
} Writing;

static void write_body(Call *call, void *argument) {
  const Writing *writing = argument;
  const Netlist *netlist = netlist_of(call, writing->handle, "netlist");
  call_require(call, writing->path, "path");
  Format format =
      output_format(call, netlist, writing->handle->format, writing->path, writing->format);
  Sink *sink = sink_open(call->scope, writing->path);
  netlist_write(sink, netlist, format, &call->warnings);
  sink_commit(sink);
}

simresub_status simresub_write(const simresub_netlist *netlist, const char *path,
                               const char *format, simresub_messages *messages) {
  return call_run(NULL, write_body, &(Writing){netlist, path, format}, messages);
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
