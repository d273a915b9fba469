#include "prove/cadical.h"

#include <cadical.hpp>
#include <new>

struct Cadical final : CaDiCaL::Terminator, CaDiCaL::Learner {
  CaDiCaL::Solver solver;
  bool (*stop)(void *) = nullptr;
  void *argument = nullptr;
  uint64_t learnt = 0;

  bool terminate() override { return stop(argument); }
  // The interface has no count of conflicts, but each one offers a clause.
  bool learning(int /*size*/) override {
    learnt++;
    return false;
  }
  void learn(int /*literal*/) override {}
};

Cadical *cadical_new(bool (*stop)(void *), void *argument) {
  Cadical *cadical = nullptr;
  try {
    cadical = new Cadical;
    cadical->stop = stop;
    cadical->argument = argument;
    // The calls are many and small: timing them and simplifying between them costs more than it
    // saves. `quiet` keeps the library silent whatever the environment asks of CaDiCaL.
    cadical->solver.set("quiet", 1);
    cadical->solver.set("profile", 0);
    cadical->solver.set("realtime", 1);
    cadical->solver.set("inprocessing", 0);
    cadical->solver.set("walk", 0);
    cadical->solver.set("lucky", 0);
    cadical->solver.connect_terminator(cadical);
    cadical->solver.connect_learner(cadical);
    return cadical;
  } catch (const std::bad_alloc &) {
    delete cadical;
    return nullptr;
  }
}

void cadical_delete(Cadical *cadical) {
  delete cadical;
}

bool cadical_add(Cadical *cadical, const int *literals, size_t count) {
  try {
    for (size_t i = 0; i < count; i++)
      cadical->solver.add(literals[i]);
    return true;
  } catch (const std::bad_alloc &) {
    return false;
  }
}

int cadical_solve(Cadical *cadical, int assumption, int conflict_limit, uint64_t *conflicts) {
  try {
    cadical->learnt = 0;
    cadical->solver.assume(assumption);
    cadical->solver.limit("conflicts", conflict_limit);
    int answer = cadical->solver.solve();
    *conflicts += cadical->learnt;
    return answer;
  } catch (const std::bad_alloc &) {
    return CADICAL_NO_MEMORY;
  }
}

int cadical_value(Cadical *cadical, int variable) {
  try {
    return cadical->solver.val(variable) > 0;
  } catch (const std::bad_alloc &) {
    return CADICAL_NO_MEMORY;
  }
}
