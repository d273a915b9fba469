#include "flow/whole.h"

#include "anneal/contest.h"
#include "verify/bridge.h"

enum { MOST_OUTPUTS = 256, MOST_GATES = 1 << 16, ORDERS = 6 };
// Against the clock there are this many rounds, and each gets one share more of the time.
enum { TIMED_ROUNDS = 6, FIRST_SHARE = 2 };
// Otherwise, rounds go on until one entrant is left and this many have saved nothing.
enum { PATIENCE = 2 };
static const double ROUND_SHARE = 0.2; // of the remaining time, for the progress report

typedef struct {
  Crew *crew;
  const Contest *contest;
  Annealing plan;
  Circuit **results;
} Heat;

bool whole_is_possible(const Rounds *rounds) {
  const Circuit *circuit = rounds->design.circuit;
  return circuit->inputs.count <= MOST_SPECIFIED_INPUTS && circuit->outputs.count <= MOST_OUTPUTS &&
         circuit_gate_count(circuit) && circuit_gate_count(circuit) <= MOST_GATES;
}

static Specification specify(Scope *scope, const Rounds *rounds, const WholePlan *plan) {
  const Kernels *kernels = rounds->crew->run->settings.kernels;
  Specification wanted = specification_of(scope, kernels, rounds->design.circuit);
  if (plan->dont_cares) {
    Design arranged = design_arrange(scope, plan->dont_cares, NULL, 0);
    Specification free = specification_of(scope, kernels, arranged.circuit);
    specification_relax(&wanted, &free);
  }
  if (plan->depth_limit != NO_DEADLINE) {
    Vec deadlines = vec_new(scope);
    vec_fill(&deadlines, wanted.outputs, plan->depth_limit);
    wanted.arrivals = NEW_ZEROED(scope, uint32_t, wanted.inputs);
    wanted.deadlines = deadlines.at;
  }
  return wanted;
}

static void run_job(Scope *scope, unsigned worker, size_t job, void *argument) {
  const Heat *heat = argument;
  Workshop *shop = crew_shop(heat->crew, scope, worker, job);
  uint64_t start = clock_nanoseconds();
  Annealing plan = heat->plan;
  plan.random = &shop->editor->random;
  plan.stats = &shop->stats.phases[PHASE_ANNEAL];
  heat->results[job] = contest_run(scope, heat->contest, (uint32_t)job, plan);
  workshop_book(shop, PHASE_ANNEAL, start);
  control_advance(plan.control, 1);
}

static uint64_t time_of_round(const Control *control, uint32_t round) {
  uint64_t now = clock_nanoseconds(), shares = 0;
  for (uint32_t later = round; later < TIMED_ROUNDS; later++)
    shares += later + FIRST_SHARE;
  return now < control->deadline ? (control->deadline - now) / shares * (round + FIRST_SHARE) : 0;
}

// The number of runs may follow the threads' only against the clock, as the result then varies
// anyway. The last such round ends at the limit.
static void run_round(Scope *scope, Crew *crew, Contest *contest, const WholePlan *plan,
                      uint32_t round) {
  Control *control = crew->run->control;
  uint32_t threads = plan->sweeps ? 2 : workers_available(crew->workers);
  uint32_t turns = (contest->count + threads - 1) / threads, runs = turns * threads;
  Heat heat = {crew, contest, {.control = control}, NEW_ARRAY(scope, Circuit *, runs)};
  if (plan->sweeps)
    heat.plan.sweeps = plan->sweeps / runs + 1;
  else
    heat.plan.nanoseconds = time_of_round(control, min_u32(round, TIMED_ROUNDS - 1)) / turns;
  double part = control_enter(control, ROUND_SHARE);
  crew_run(crew, "search", runs, run_job, &heat);
  control_leave(control, part);
  contest_end_round(contest, heat.results, runs);
  scope_free(heat.results);
  control_best(control, circuit_gate_count(contest->entrants[0]), "gates");
}

static uint32_t hold_contest(Scope *scope, Crew *crew, Contest *contest, const WholePlan *plan) {
  uint32_t round = 0;
  for (uint32_t idle = 0, least = UINT32_MAX; round < plan->most_rounds &&
                                              (!plan->sweeps || idle < PATIENCE) && least &&
                                              !control_stopped(crew->run->control);) {
    bool alone = contest->count == 1;
    run_round(scope, crew, contest, plan, round++);
    idle = alone && circuit_gate_count(contest->entrants[0]) == least ? idle + 1 : 0;
    least = circuit_gate_count(contest->entrants[0]);
  }
  return round;
}

uint32_t search_whole(Rounds *rounds, const WholePlan *plan) {
  Run *run = rounds->crew->run;
  Scope *scope = scope_child(rounds->scope);
  uint64_t start = clock_nanoseconds();
  Circuit *holder = rounds->design.circuit;
  Specification wanted = specify(scope, rounds, plan);
  Contest contest = contest_new(scope, &wanted, holder);
  contest_add_starts(&contest, ORDERS, &(Random){(uint64_t)run->settings.seed}, run->control);
  book_phase(&run->stats, &run->trace, PHASE_STARTS,
             (TraceSpan){.start = start, .nodes = circuit_gate_count(holder)});
  uint32_t gates = circuit_gate_count(contest.entrants[0]), count = 0;
  run->stats.phases[PHASE_STARTS].removed += circuit_gate_count(holder) - gates;
  if (gates <= MOST_CONTEST_GATES)
    count = hold_contest(scope, rounds->crew, &contest, plan);
  run->stats.phases[PHASE_ANNEAL].removed += gates - circuit_gate_count(contest.entrants[0]);
  rounds->design = design_arrange(rounds->scope, contest.entrants[0], NULL, 0);
  if (run->transcript)
    bridge_circuits(scope, run, holder, rounds->design.circuit);
  circuit_release(holder);
  scope_release(scope);
  return count;
}
