#include "flow/whole.h"

#include "anneal/contest.h"

enum { MOST_OUTPUTS = 256, MOST_GATES = 1 << 16, ORDERS = 6 };
// Against the clock there are this many rounds, and each gets one share more of the time.
enum { TIMED_ROUNDS = 6, FIRST_SHARE = 2 };
// Otherwise, rounds go on until one entrant is left and this many have saved nothing.
enum { PATIENCE = 2 };
static const double ROUND_SHARE = 0.2; // of the remaining time, for the progress report

typedef struct {
  Driver *driver;
  const Contest *contest;
  Annealing plan;
  Circuit **results;
} ContestRound;

bool whole_is_possible(const Circuit *circuit) {
  return circuit->inputs.count <= MOST_SPECIFIED_INPUTS && circuit->outputs.count <= MOST_OUTPUTS &&
         circuit_gate_count(circuit) && circuit_gate_count(circuit) <= MOST_GATES;
}

static Specification specify(Scope *scope, const Schedule *schedule, const WholePlan *plan) {
  const Kernels *kernels = schedule->run->settings.kernels;
  Specification wanted = specification_of(scope, kernels, schedule->design.circuit);
  if (plan->dont_cares) {
    Design arranged = design_arrange(scope, plan->dont_cares, NULL, 0);
    Specification free = specification_of(scope, kernels, arranged.circuit);
    specification_relax(&wanted, &free);
  }
  DepthLimits limits = {plan->depth_limit, .ports = schedule->ports};
  if (depth_limits_bind(limits)) {
    wanted.arrivals =
        limits.ports.arrivals ? limits.ports.arrivals : NEW_ZEROED(scope, uint32_t, wanted.inputs);
    wanted.deadlines = circuit_deadlines(scope, schedule->design.circuit, limits);
  }
  return wanted;
}

static void run_job(Scope *scope, unsigned worker, size_t job, void *argument) {
  const ContestRound *runner = argument;
  Optimizer *optimizer = driver_thread(runner->driver, scope, worker, job)->optimizer;
  uint64_t start = clock_nanoseconds();
  Annealing plan = runner->plan;
  plan.random = &optimizer->editor->random;
  plan.stats = &optimizer->stats.phases[PHASE_ANNEAL];
  runner->results[job] = contest_run(scope, runner->contest, (uint32_t)job, plan);
  optimizer_book(optimizer, PHASE_ANNEAL, start);
  control_advance(plan.control, 1);
}

static uint64_t time_of_round(const Control *control, uint32_t round) {
  uint64_t now = clock_nanoseconds(), shares = 0;
  for (uint32_t later = round; later < TIMED_ROUNDS; later++)
    shares += later + FIRST_SHARE;
  uint64_t end = control->deadline - control->reserve;
  return now < end ? (end - now) / shares * (round + FIRST_SHARE) : 0;
}

// The number of runs may follow the threads' only against the clock, as the result then varies
// anyway. The last such round ends at the limit.
static void run_round(Scope *scope, Driver *driver, Contest *contest, const WholePlan *plan,
                      uint32_t round) {
  Control *control = driver->run->control;
  uint32_t threads = plan->sweeps ? 2 : workers_available(driver->workers);
  uint32_t turns = (contest->count + threads - 1) / threads, runs = turns * threads;
  ContestRound runner = {driver, contest, {.control = control}, NEW_ARRAY(scope, Circuit *, runs)};
  if (plan->sweeps)
    runner.plan.sweeps = plan->sweeps / runs + 1;
  else
    runner.plan.nanoseconds = time_of_round(control, min_u32(round, TIMED_ROUNDS - 1)) / turns;
  double part = control_enter(control, ROUND_SHARE);
  driver_run(driver, "search", runs, run_job, &runner);
  control_leave(control, part);
  contest_end_round(contest, runner.results, runs);
  scope_free(runner.results);
  control_best(control, circuit_gate_count(contest->entrants[0]), "gates");
}

static uint32_t hold_contest(Scope *scope, Driver *driver, Contest *contest,
                             const WholePlan *plan) {
  uint32_t round = 0;
  for (uint32_t idle = 0, least = UINT32_MAX; round < plan->most_rounds &&
                                              (!plan->sweeps || idle < PATIENCE) && least &&
                                              !control_stopped(driver->run->control);) {
    bool alone = contest->count == 1;
    run_round(scope, driver, contest, plan, round++);
    idle = alone && circuit_gate_count(contest->entrants[0]) == least ? idle + 1 : 0;
    least = circuit_gate_count(contest->entrants[0]);
  }
  return round;
}

uint32_t search_whole(Schedule *schedule, const WholePlan *plan) {
  Run *run = schedule->run;
  Scope *scope = scope_child(schedule->driver->scope);
  uint64_t start = clock_nanoseconds();
  Circuit *holder = schedule->design.circuit;
  Specification wanted = specify(scope, schedule, plan);
  Contest contest = contest_new(scope, &wanted, holder);
  contest_add_starts(&contest, ORDERS, &(Random){(uint64_t)run->settings.seed}, run->control);
  book_phase(&run->stats, &run->trace, PHASE_STARTS,
             (TraceSpan){.start = start, .nodes = circuit_gate_count(holder)});
  uint32_t gates = circuit_gate_count(contest.entrants[0]), count = 0;
  run->stats.phases[PHASE_STARTS].removed += circuit_gate_count(holder) - gates;
  if (gates <= MOST_CONTEST_GATES)
    count = hold_contest(scope, schedule->driver, &contest, plan);
  run->stats.phases[PHASE_ANNEAL].removed += gates - circuit_gate_count(contest.entrants[0]);
  Design winner = design_arrange(schedule->driver->scope, contest.entrants[0], NULL, 0);
  certificate_bridge(run->certificate, design_network(schedule->design), design_network(winner));
  schedule_replace(schedule, winner);
  scope_release(scope);
  return count;
}
