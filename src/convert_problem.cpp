// From R's problem and prior to the core's model.

#include "convert.h"

#include <algorithm>
#include <memory>
#include <numeric>
#include <optional>
#include <string>

#include "paper/fast_method.h"

namespace mlpcm {
namespace {

// The numbers from 1 in `block[name]`, or all of `count` if there is no such element.
std::vector<Index> as_indices(const Rcpp::List& block, const char* name, std::size_t count) {
  if (!block.containsElementNamed(name)) {
    std::vector<Index> all(count);
    std::iota(all.begin(), all.end(), Index{0});
    return all;
  }
  const Rcpp::IntegerVector numbers = block[name];
  std::vector<Index> indices(numbers.begin(), numbers.end());
  for (Index& index : indices) --index;
  return indices;
}

std::optional<std::vector<WeightedDyad>> as_listed(const Rcpp::List& block, const Family& family) {
  if (!block.containsElementNamed("listed")) return std::nullopt;
  const Rcpp::List dyads = block["listed"];
  const Numbers times = dyads["times"];
  std::vector<WeightedDyad> listed;
  for (Edge dyad : as_edges(dyads)) {
    if (family.has_weights() && dyad.count != 0) dyad.count = 1;
    listed.push_back({dyad, times.at(listed.size())});
  }
  return listed;
}

TiePlan as_plan(const Rcpp::List& plan) {
  const auto place = [&](const char* name) {
    const std::vector<Index> found = as_indices(plan, name, 0);
    return found.empty() ? std::nullopt : std::optional<std::size_t>(found[0]);
  };
  return {place("reciprocity"), place("closeness_slope"), place("effect_slope"),
          as_size(plan["own"]) - 1, plan["setup"]};
}

// Leaves a count of 1 in place of each weight.
std::vector<Code> take_weights(const WeightLaw& law, std::vector<Edge>& edges) {
  std::vector<Code> codes;
  codes.reserve(edges.size());
  for (Edge& edge : edges) {
    codes.push_back(law.encode(edge.observed() ? edge.count : 0));
    if (edge.observed()) edge.count = 1;
  }
  return codes;
}

std::vector<Part> as_parts(const Rcpp::List& problem, const Family& family, const TiePlan& plan) {
  const Numbers zeros(as_size(problem["law_parameters"]) + 1);
  const auto weights = family.has_weights() ? family.weight_law(plan.setup, zeros.data()) : nullptr;
  std::vector<Part> parts;
  std::size_t factors = 0;
  for (SEXP element : Rcpp::List(problem["blocks"])) {
    const Rcpp::List given(element);
    const std::vector<Index> places = as_indices(given, "places", as_size(problem["n"]));
    const std::size_t nodes = places.size();
    std::vector<Edge> edges = as_edges(given["edges"]);
    std::vector<Code> codes = weights ? take_weights(*weights, edges) : std::vector<Code>{};
    Block block(
        Network(nodes, std::move(edges), given["directed"]), places,
        given.containsElementNamed("dispersions") ? as_indices(given, "dispersions", 0) : places,
        as_indices(given, "senders", nodes), as_indices(given, "receivers", nodes), parts.size());
    RateTerms terms(block, as_covariates(given["covariates"], nodes), given["sender_effects"],
                    given["receiver_effects"]);
    const BlockScale scale{parts.size(), as_size(problem["scales"])};
    parts.push_back({std::move(block), terms, factors, scale, as_listed(given, family),
                     weights ? std::optional(terms) : std::nullopt, std::move(codes)});
    factors += parts.back().factors();
  }
  return parts;
}

Links as_links(const Rcpp::List& problem) {
  Links links;
  links.logs = links.scales = as_size(problem["scales"]);
  const auto as_walk = [&](const Rcpp::List& steps) {
    const std::vector<Index> from = as_indices(steps, "from", 0);
    const std::vector<Index> to = as_indices(steps, "to", 0);
    Walk walk{{}, links.logs};
    if (from.empty()) return walk;
    const Numbers gaps = steps["gap"];
    for (std::size_t at = 0; at < from.size(); ++at)
      walk.steps.push_back({from[at], to.at(at), gaps.at(at)});
    links.logs += Walk::kLogs;
    return walk;
  };
  links.positions = as_walk(problem["steps"]);
  links.unclustered = as_indices(problem, "unclustered", 0);
  for (SEXP element : Rcpp::List(problem["pools"])) {
    const Rcpp::List pool(element);
    links.effects.push_back(
        {as_indices(pool, "roots", 0), as_walk(pool), as_indices(pool, "partners", 0)});
  }
  return links;
}

std::shared_ptr<const Numbers> as_weights(const Numbers& weights) {
  return weights.empty() ? nullptr : std::make_shared<const Numbers>(weights);
}

}  // namespace

Call::Call(const Rcpp::List& problem)
    : family_(family_named(problem["family"])),
      ties_(as_plan(problem["ties"])),
      parts_(as_parts(problem, family_, ties_)),
      links_(as_links(problem)),
      slots_(as_indices(problem, "slots", 0)),
      has_background_(problem["background"]),
      shape_{
          as_size(problem["n"]),
          as_size(problem["d"]),
          parts_.back().first_factor + parts_.back().factors() + as_size(problem["free_effects"]),
          problem["mixed"],
          problem["marginal"],
          as_size(problem["law_parameters"]),
          *std::max_element(slots_.begin(), slots_.end()) + std::size_t{1},
          links_.logs,
          as_weights(problem["weights"])},
      executor_(as_size(problem["threads"]), make_poll(problem["tick"])),
      engine_{path_named(problem["kernel"]), executor_,
              problem["dyad_tol"],           problem["near_rate"],
              problem["small_rate"],         as_size(problem["tiers"]),
              problem["fine_rule"],          problem["rounding"],
              problem["avoids_corrections"], as_size(problem["group_nodes"]),
              as_size(problem["step_nodes"])} {}

const Method& Call::method() const { return shape_.marginal ? kMarginalMethod : kFastMethod; }

Numbers Call::by_slot(const Numbers& by_cell) const {
  Numbers values(shape_.dispersions);
  for (std::size_t cell = 0; cell < slots_.size(); ++cell) values[slots_[cell]] = by_cell.at(cell);
  return values;
}

Model Call::model(const Rcpp::List& prior) const {
  std::vector<std::size_t> learnt;
  const Numbers is_learnt = by_slot(prior["overt_learnt"]);
  for (std::size_t slot = 0; slot < is_learnt.size(); ++slot) {
    if (is_learnt[slot] > 0) learnt.push_back(slot);
  }
  std::vector<Normal> law;
  const auto add = [&](const std::string& name, std::size_t count) {
    const Numbers means = prior[name + "_meanlog"];
    const Numbers deviations = prior[name + "_sdlog"];
    for (std::size_t at = 0; at < count; ++at)
      law.push_back({means.at(at), square(deviations.at(at))});
  };
  add("law", shape_.law_parameters);
  add("link", links_.logs);
  const auto by_pool = [&](const char* name) {
    const Numbers values = prior[name];
    return tabulate(links_.effects.size(),
                    [&](std::size_t pool) { return values[pool % values.size()]; });
  };
  return {
      parts_,
      parts_[0].block.network(),
      parts_[0].terms,
      links_,
      {by_slot(prior["a"]), by_slot(prior["b"]), prior["eta"], prior["rho2"],
       prior["weight_intercept_var"], prior["omega2"], prior["xi"], prior["psi"], prior["delta"],
       prior["coef_var"], by_pool("effect_shape"), by_pool("effect_rate"), prior["side_shape"],
       prior["side_rate"], law, learnt, prior["overt_hyper_rate"], prior["overt_constant"]},
      family_,
      has_background_,
      ties_};
}

}  // namespace mlpcm
