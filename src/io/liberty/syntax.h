// A Liberty file as a tree of statements: `name : value;`, `name (values);` and
// `name (values) { statements }`. Groups that say nothing of logic or delay are left out.
#pragma once

#include "io/nets/faulty_cells.h"

// The tree is an array in the file's order, so a group's members follow it.
typedef struct {
  Span name;
  Span value;    // without the quotes of a simple attribute, or the parentheses of the others
  uint32_t size; // in statements, itself included
} Statement;

// Whether the text starts as a Liberty file does.
bool liberty_detect(const Source *source);
// A group that holds the file's statements, in the source's scope. A cell whose syntax is wrong is
// left out, provided that its braces match.
const Statement *liberty_parse(FaultyCells *faulty);

#define FOR_MEMBERS(member, group)                                                                 \
  for (const Statement *(member) = (group) + 1; (member) < (group) + (group)->size;                \
       (member) += (member)->size)

// The last member of that name, or NULL. `group` may be NULL.
const Statement *liberty_find(const Statement *group, const char *name);
// Takes the first word off a list, whether quoted or not. It is empty at the list's end.
Span liberty_next_word(Span *list);
// The first word of the statement's value; empty if `statement` is NULL.
Span liberty_word(const Statement *statement);
// The member's value, or `otherwise` if there is no such member.
double liberty_number(const Source *source, const Statement *group, const char *name,
                      double otherwise);
bool liberty_is_true(const Statement *group, const char *name);
