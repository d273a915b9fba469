// Writes latches, and Yosys's flip-flops and three-state buffers, as statements that any tool
// reads.
#pragma once

#include "io/verilog/writer.h"

void verilog_write_latch(const Writer *writer, uint32_t index);
// Whether it is such a cell, with all pins connected and nothing that only an instance can hold.
bool verilog_is_statement(const Instances *instances, const Instance *instance);
// Marks its register, and the nets that it needs.
void verilog_prepare_statement(Writer *writer, const Instance *instance);
void verilog_write_statement(const Writer *writer, const Instance *instance);
// Per input of the logic: whether it is written as a `reg`.
bool *verilog_find_registers(Scope *scope, const Netlist *netlist);
