#include "prove/cadical.h"

#include <cadical.hpp>
#include <cstdlib>
#include <new>

// CaDiCaL is not safe against exceptions: after std::bad_alloc, its destructor can free wild
// pointers and miss others. So each solver's blocks are listed, and a solver that has run short is
// freed by its list instead. That takes an operator new of our own, which the libraries' lists of
// exports keep from their users. A shared CaDiCaL would not see it, so there such a solver is lost.
//
// The shared C++ runtime does not see it either, so a std::string that grows there must never be
// freed here. That rules out CaDiCaL's `prefix`, its long options and its DIMACS reader.
namespace {

// A small block is its own `next` while it is in use, and its `link` is the list that it returns
// to.
struct alignas(max_align_t) Block {
  Block *next, **link;
};

// A solver makes thousands of small blocks in its short life, for which threads would queue at the
// heap. So they are cut from larger ones.
enum : size_t { SMALL_SIZES = 32, CHUNK_UNITS = 4096 }; // in the size of a Block

struct Pool {
  Block *listed;
  Block *spare[SMALL_SIZES];
  Block *at, *end; // of the last chunk
};

thread_local Pool *current_pool; // of the solver that this thread is inside, if any

} // namespace

#if CADICAL_IS_PRIVATE
namespace {

void *allocate_listed(size_t size) noexcept {
  auto *block = static_cast<Block *>(std::malloc(sizeof(Block) + size));
  if (!block)
    return nullptr;
  Block **list = current_pool ? &current_pool->listed : nullptr;
  *block = {list ? *list : nullptr, list};
  if (block->next)
    block->next->link = &block->next;
  if (list)
    *list = block;
  return block + 1;
}

Block *cut_block(Pool *pool, size_t units) noexcept {
  if (static_cast<size_t>(pool->end - pool->at) < units) {
    auto *chunk = static_cast<Block *>(allocate_listed(CHUNK_UNITS * sizeof(Block)));
    if (!chunk)
      return nullptr;
    pool->at = chunk;
    pool->end = chunk + CHUNK_UNITS;
  }
  Block *block = pool->at;
  pool->at += units;
  block->next = nullptr;
  return block;
}

void *allocate(size_t size) noexcept {
  Pool *pool = current_pool;
  if (!pool || size > (SMALL_SIZES - 1) * sizeof(Block))
    return allocate_listed(size);
  size_t units = (size + sizeof(Block) - 1) / sizeof(Block);
  Block **spare = &pool->spare[units], *block = *spare ? *spare : cut_block(pool, 1 + units);
  if (!block)
    return nullptr;
  *spare = block->next;
  *block = {block, spare};
  return block + 1;
}

void release(void *memory) noexcept {
  if (!memory)
    return;
  Block *block = static_cast<Block *>(memory) - 1;
  if (block->next == block) {
    block->next = *block->link;
    *block->link = block;
    return;
  }
  if (block->link)
    *block->link = block->next;
  if (block->next)
    block->next->link = block->link;
  std::free(block);
}

} // namespace

void *operator new(size_t size) {
  void *memory = allocate(size);
  return memory ? memory : throw std::bad_alloc();
}
void *operator new[](size_t size) {
  return operator new(size);
}
void *operator new(size_t size, const std::nothrow_t & /*tag*/) noexcept {
  return allocate(size);
}
void *operator new[](size_t size, const std::nothrow_t & /*tag*/) noexcept {
  return allocate(size);
}
void operator delete(void *memory) noexcept {
  release(memory);
}
void operator delete[](void *memory) noexcept {
  release(memory);
}
void operator delete(void *memory, size_t /*size*/) noexcept {
  release(memory);
}
void operator delete[](void *memory, size_t /*size*/) noexcept {
  release(memory);
}
void operator delete(void *memory, const std::nothrow_t & /*tag*/) noexcept {
  release(memory);
}
void operator delete[](void *memory, const std::nothrow_t & /*tag*/) noexcept {
  release(memory);
}

// The linker sends calls of getenv here, so that a solver sees no environment. CADICAL_API_TRACE
// would make it print, and abort as soon as there are two.
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names.
extern "C" char *__real_getenv(const char *name);
extern "C" __attribute__((used)) char *__wrap_getenv(const char *name) {
  return current_pool ? nullptr : __real_getenv(name);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#endif

const char *cadical_harmful_variable(void) {
  static const char name[] = "CADICAL_API_TRACE";
  return !CADICAL_IS_PRIVATE && std::getenv(name) ? name : nullptr;
}

struct Cadical final : CaDiCaL::Terminator, CaDiCaL::Learner {
  CaDiCaL::Solver *solver = nullptr; // null once memory has run short
  Pool pool = {};
  bool (*stop)(void *) = nullptr;
  void *argument = nullptr;
  uint64_t learnt = 0;

  // Returns whether memory lasted.
  template <class Call> bool attempt(Call call) {
    Pool *outer = current_pool;
    current_pool = &pool;
    try {
      call();
    } catch (const std::bad_alloc &) {
      solver = nullptr;
    }
    current_pool = outer;
    return solver != nullptr;
  }

  bool terminate() override { return stop(argument); }
  // The interface has no count of conflicts, but each one offers a clause.
  bool learning(int /*size*/) override {
    learnt++;
    return false;
  }
  void learn(int /*literal*/) override {}
};

static void configure(CaDiCaL::Solver *solver) {
  // A shared CaDiCaL takes options from CADICAL_* variables, which would change results or print.
  solver->configure("default");
  solver->set("check", 0);
  solver->set("quiet", 1);
  // The calls are many and small: timing them and simplifying between them costs more than it
  // saves.
  solver->set("profile", 0);
  solver->set("realtime", 1);
  solver->set("inprocessing", 0);
  solver->set("walk", 0);
  solver->set("lucky", 0);
}

Cadical *cadical_new(bool (*stop)(void *), void *argument) {
  auto *cadical = new (std::nothrow) Cadical;
  if (!cadical)
    return nullptr;
  cadical->stop = stop;
  cadical->argument = argument;
  bool made = cadical->attempt([=] {
    cadical->solver = new CaDiCaL::Solver;
    configure(cadical->solver);
    cadical->solver->connect_terminator(cadical);
    cadical->solver->connect_learner(cadical);
  });
  if (made)
    return cadical;
  cadical_delete(cadical);
  return nullptr;
}

void cadical_delete(Cadical *cadical) {
  if (!cadical)
    return;
  delete cadical->solver;
  for (Block *block = cadical->pool.listed, *next; block; block = next) {
    next = block->next;
    std::free(block);
  }
  delete cadical;
}

bool cadical_add(Cadical *cadical, const int *literals, size_t count) {
  return cadical->attempt([=] {
    for (size_t i = 0; i < count; i++)
      cadical->solver->add(literals[i]);
  });
}

int cadical_solve(Cadical *cadical, int assumption, int conflict_limit, uint64_t *conflicts) {
  int answer = CADICAL_NO_MEMORY;
  cadical->learnt = 0;
  cadical->attempt([&] {
    cadical->solver->assume(assumption);
    cadical->solver->limit("conflicts", conflict_limit);
    answer = cadical->solver->solve();
  });
  *conflicts += cadical->learnt;
  return answer;
}

int cadical_value(Cadical *cadical, int variable) {
  int value = CADICAL_NO_MEMORY;
  cadical->attempt([&] { value = cadical->solver->val(variable) > 0; });
  return value;
}
