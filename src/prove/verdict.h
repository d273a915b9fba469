// Every rung answers one question: is this literal, the goal, false for all inputs?
#pragma once

typedef enum { UNDECIDED, PROVED, REFUTED } Verdict;
