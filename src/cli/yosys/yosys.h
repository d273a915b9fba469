// The program in ABC's place under Yosys, where it goes by the name simresub-yosys. Yosys keeps
// flip-flops and memories to itself, and hands over the logic between them with a script.
#pragma once

#include <stdbool.h>

// These take the arguments of main.
bool yosys_is_caller(int count, char **words);
int yosys_main(int count, char **words);
