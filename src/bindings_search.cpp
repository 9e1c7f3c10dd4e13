// The stages of a fit. Those that take a list of tasks spread them over the threads.

#include <functional>
#include <optional>

#include "convert.h"
#include "paper/algorithm.h"
#include "search/clustering.h"
#include "search/relocation.h"
#include "search/starts.h"

namespace {

using mlpcm::Call;
using mlpcm::Model;
using mlpcm::Solution;
using mlpcm::State;
using Work = std::function<Solution(const Model&)>;

// `read(task)` runs on R's thread, and returns work that touches nothing of R. A task that a stop
// cuts short of any solution gives NULL.
Rcpp::List run_tasks(const Call& call, const Rcpp::List& tasks,
                     const std::function<Work(const Rcpp::List&)>& read) {
  std::vector<Model> models;
  std::vector<Work> work;
  for (SEXP element : tasks) {
    const Rcpp::List task(element);
    models.push_back(call.model(task["prior"]));
    work.push_back(read(task));
  }
  std::vector<std::optional<Solution>> solutions(work.size());
  const auto run = [&](std::size_t at) { solutions[at] = work[at](models[at]); };
  try {
    // On a large network the threads are better shared within each pass, and memory is saved.
    if (call.shape().dispersions < 1000 || call.network().edges().empty()) {
      call.executor().for_each(work.size(), run);
    } else {
      for (std::size_t at = 0; at < work.size(); ++at) run(at);
    }
  } catch (const mlpcm::Stopped&) {
    // The tasks that got far enough have left their solutions.
  }
  Rcpp::List results(work.size());
  for (std::size_t at = 0; at < work.size(); ++at) {
    if (solutions[at]) results[static_cast<R_xlen_t>(at)] = call.wrap(models[at], *solutions[at]);
  }
  return results;
}

}  // namespace

// Each task has a `prior`, a `rule`, a `seed` and `positions`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_start(const Rcpp::List& problem, const Rcpp::List& tasks) {
  const Call call(problem);
  return run_tasks(call, tasks, [&](const Rcpp::List& task) -> Work {
    return [&call, rule = mlpcm::as_rule(task["rule"]), random = mlpcm::as_random(task["seed"]),
            positions = mlpcm::turned(Rcpp::as<arma::mat>(task["positions"]))](const Model& model) {
      State state = state_at(call.method(), model, call.engine(), positions, call.shape(), random);
      return ascend(call.method(), model, call.engine(), std::move(state), rule);
    };
  });
}

// Each task has a `prior`, a `rule`, a `seed` and `parameters`. If its `K` is not 0, a mixture of
// that size first replaces the one in `parameters`. A task that has `adopt` takes its `parameters`
// from another model or bound, and one that has `hold` keeps their memberships.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_ascend(const Rcpp::List& problem, const Rcpp::List& tasks) {
  const Call call(problem);
  return run_tasks(call, tasks, [&](const Rcpp::List& task) -> Work {
    const bool adopts = task.containsElementNamed("adopt");
    const Rcpp::List parameters = task["parameters"];
    return [&call, adopts, held = mlpcm::Held{task.containsElementNamed("hold")},
            rule = mlpcm::as_rule(task["rule"]), random = mlpcm::as_random(task["seed"]),
            clusters = mlpcm::as_size(task["K"]),
            state = adopts ? call.foreign_state(parameters)
                           : call.state(parameters)](const Model& model) mutable {
      if (adopts) state.parameters = adopt(model, state.parameters, call.shape());
      if (clusters > 0) {
        state.mixture =
            fit_mixture(state.parameters, clusters, model.prior, random, call.executor());
      }
      return ascend(call.method(), model, call.engine(), std::move(state), rule, held);
    };
  });
}

// The task has a `prior`, a `rule`, `parameters`, and the places in core_layout() that are `free`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_place(const Rcpp::List& problem, const Rcpp::List& task) {
  const Call call(problem);
  const Model model = call.model(task["prior"]);
  const arma::uvec free = Rcpp::as<arma::uvec>(task["free"]) - 1;
  return call.wrap(model,
                   ascend(call.method(), model, call.engine(), call.state(task["parameters"]),
                          mlpcm::as_rule(task["rule"]), {false, &free}));
}

// Each task has a `prior`, a `rule` for the refits, a `seed`, `parameters` and an effort.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_relocate(const Rcpp::List& problem, const Rcpp::List& tasks) {
  const Call call(problem);
  return run_tasks(call, tasks, [&](const Rcpp::List& task) -> Work {
    const mlpcm::RelocationEffort effort{
        mlpcm::as_size(task["rounds"]), mlpcm::as_size(task["trials"]),
        mlpcm::as_size(task["gambles"]), mlpcm::as_size(task["mirrors"]),
        mlpcm::as_rule(task["rule"])};
    return [&call, effort, random = mlpcm::as_random(task["seed"]),
            state = call.state(task["parameters"])](const Model& model) mutable {
      return relocate(call.method(), model, call.engine(), std::move(state), effort, random);
    };
  });
}

// Each task has a `prior`, a `rule`, `positions` and `centres`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_paper(const Rcpp::List& problem, const Rcpp::List& tasks) {
  const Call call(problem);
  struct Extras {
    arma::mat positions;
    arma::vec variances;
    double picl = 0;
  };
  std::vector<Extras> extras(static_cast<std::size_t>(tasks.size()));
  Extras* next = extras.data();
  Rcpp::List results = run_tasks(call, tasks, [&](const Rcpp::List& task) -> Work {
    return [&call, kept = next++, rule = mlpcm::as_rule(task["rule"]),
            positions = mlpcm::turned(Rcpp::as<arma::mat>(task["positions"])),
            centres = arma::mat(Rcpp::as<arma::mat>(task["centres"]).t())](const Model& model) {
      mlpcm::PaperSolution run =
          run_paper_method(model, call.executor(), positions, centres, call.shape().mixed, rule);
      *kept = {run.overt_positions.t(), run.overt_variances,
               picl_of_network(model, run.solution.state.parameters, run.estimates)};
      return std::move(run.solution);
    };
  });
  for (R_xlen_t at = 0; at < results.size(); ++at) {
    if (Rf_isNull(results[at])) continue;
    const Extras& kept = extras[static_cast<std::size_t>(at)];
    auto result = Rcpp::as<Rcpp::List>(results[at]);
    result["network_picl"] = kept.picl;
    if (call.shape().mixed) {
      result["overt"] = Rcpp::List::create(Rcpp::Named("positions") = kept.positions,
                                           Rcpp::Named("variances") = Rcpp::NumericVector(
                                               kept.variances.begin(), kept.variances.end()));
    }
    results[at] = result;
  }
  return results;
}

// [[Rcpp::export(rng = false)]]
double core_within_variance(const arma::mat& positions, int clusters,
                            const Rcpp::IntegerVector& seed) {
  return mlpcm::within_variance(mlpcm::turned(positions), static_cast<std::size_t>(clusters),
                                mlpcm::as_random(seed));
}

// The optimiser on an R function that returns `value` and `gradient`, so that it can be tested.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_maximise(const Rcpp::Function& callback, arma::vec start,
                         const arma::vec& curvature, const Rcpp::List& rule) {
  struct Wrapped final : mlpcm::Objective {
    Wrapped(const Rcpp::Function& function, const arma::vec& diagonal)
        : function(function), diagonal(diagonal) {}
    double evaluate(const arma::vec& point, arma::vec& gradient) override {
      const Rcpp::List result = function(Rcpp::NumericVector(point.begin(), point.end()));
      gradient = Rcpp::as<arma::vec>(result["gradient"]);
      return result["value"];
    }
    const mlpcm::Curvature& curvature() override { return diagonal; }
    const Rcpp::Function& function;
    mlpcm::Curvature diagonal;
  } objective(callback, curvature);
  const mlpcm::Climb climb = maximise(objective, start, mlpcm::as_rule(rule));
  return Rcpp::List::create(Rcpp::Named("point") = Rcpp::NumericVector(start.begin(), start.end()),
                            Rcpp::Named("trace") = climb.values,
                            Rcpp::Named("converged") = climb.converged);
}
