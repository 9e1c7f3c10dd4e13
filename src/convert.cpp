#include "convert.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <string>

#include "paper/fast_method.h"

namespace mlpcm {
namespace {

using Numbers = std::vector<double>;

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

Clusters as_clusters(const Rcpp::List& parameters) {
  const arma::mat centres = turned(Rcpp::as<arma::mat>(parameters["mu"]));
  const Numbers variances = parameters["omega2"];
  const Numbers shapes = parameters["xi"];
  const Numbers rates = parameters["psi"];
  const Numbers concentrations = parameters["delta"];
  Clusters clusters;
  for (arma::uword k = 0; k < centres.n_cols; ++k) {
    clusters.push_back({{centres.begin_col(k), centres.end_col(k)},
                        variances.at(k),
                        shapes.at(k),
                        rates.at(k),
                        concentrations.at(k)});
  }
  return clusters;
}

template <class Function>
Numbers tabulate(std::size_t count, Function value_at) {
  Numbers values(count);
  for (std::size_t at = 0; at < count; ++at) values[at] = value_at(at);
  return values;
}

}  // namespace

std::function<bool()> make_poll(const Rcpp::RObject& tick) {
  return [tick] {
    Rcpp::unwindProtect([] {
      R_CheckUserInterrupt();
      return R_NilValue;
    });
    return !tick.isNULL() && Rcpp::as<bool>(Rcpp::Function{tick}());
  };
}

std::vector<Covariate> as_covariates(const Rcpp::List& terms, std::size_t nodes) {
  using Kind = Covariate::Kind;
  const std::map<std::string, Kind> kinds{
      {"sender", Kind::kSender}, {"receiver", Kind::kReceiver},          {"sum", Kind::kSum},
      {"same", Kind::kSame},     {"absdiff", Kind::kAbsoluteDifference}, {"matrix", Kind::kMatrix}};
  std::vector<Covariate> covariates;
  for (SEXP element : terms) {
    const Rcpp::List term(element);
    const Numbers range = term["range"];
    covariates.push_back({kinds.at(term["kind"]), REAL(term["values"]), nodes, term["centre"],
                          term["scale"], range[0], range[1], term["offset"]});
  }
  return covariates;
}

std::size_t as_size(SEXP value) { return static_cast<std::size_t>(Rcpp::as<double>(value)); }

std::vector<Edge> as_edges(const Rcpp::List& edges) {
  const Rcpp::IntegerVector senders = edges["from"];
  const Rcpp::IntegerVector receivers = edges["to"];
  const Rcpp::NumericVector counts = edges["weight"];
  std::vector<Edge> result;
  result.reserve(static_cast<std::size_t>(senders.size()));
  for (R_xlen_t at = 0; at < senders.size(); ++at) {
    result.push_back(
        {static_cast<Index>(senders[at] - 1), static_cast<Index>(receivers[at] - 1), counts[at]});
  }
  return result;
}

VectorPath path_named(const std::string& name) {
  if (name == "baseline") return VectorPath::kBaseline;
  return std::min(widest_path(), name == "avx2" ? VectorPath::kAvx2 : VectorPath::kAvx512);
}

Rcpp::List wrap_layout(const std::vector<std::pair<std::string, std::size_t>>& starts,
                       std::size_t size) {
  Rcpp::List layout;
  for (std::size_t at = 0; at < starts.size(); ++at) {
    std::vector<int> places((at + 1 < starts.size() ? starts[at + 1].second : size) -
                            starts[at].second);
    std::iota(places.begin(), places.end(), static_cast<int>(starts[at].second) + 1);
    layout[starts[at].first] = places;
  }
  return layout;
}

StoppingRule as_rule(const Rcpp::List& rule) {
  StoppingRule result{rule["tol"], as_size(rule["max_iter"])};
  if (rule.containsElementNamed("target")) result.target = rule["target"];
  result.is_last = rule.containsElementNamed("is_last");
  return result;
}

Random as_random(const Rcpp::IntegerVector& path) {
  Random random(0);
  for (const int step : path) random = random.stream(static_cast<std::uint64_t>(step));
  return random;
}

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

State Call::foreign_state(const Rcpp::List& parameters) const {
  Shape shape = shape_;
  shape.mixed = Rf_length(parameters["a"]) > 0;
  shape.marginal = false;
  return state(parameters, shape);
}

State Call::state(const Rcpp::List& parameters, const Shape& shape) const {
  State state{Parameters(shape), {}};
  Parameters& result = state.parameters;
  const arma::mat positions = turned(Rcpp::as<arma::mat>(parameters["U"]));
  result.flat().head(positions.n_elem) = arma::vectorise(positions);
  const Numbers variances = parameters["sigma2"];
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    result.log_variance(node) = std::log(variances.at(node));
  }
  if (shape.mixed) {
    const Numbers shapes = by_slot(parameters["a"]);
    const Numbers rates = by_slot(parameters["b"]);
    for (std::size_t node = 0; node < shape.dispersions; ++node) {
      result.log_overt_precision(node) = std::log(shapes.at(node) / rates.at(node));
      if (shape.marginal) result.log_overt_shape(node) = std::log(shapes[node]);
    }
  }
  const Numbers factor_means = parameters["factor_mean"];
  const Numbers factor_variances = parameters["factor_var"];
  for (std::size_t factor = 0; factor < shape.factors; ++factor) {
    result.factor_mean(factor) = factor_means.at(factor);
    result.factor_log_variance(factor) = std::log(factor_variances.at(factor));
  }
  const Numbers law_logs = parameters["law_logs"];
  for (std::size_t at = 0; at < shape.law_parameters; ++at) result.law_logs()[at] = law_logs.at(at);
  if (shape.link_parameters > 0) {
    const Numbers link_logs = parameters["link_logs"];
    for (std::size_t at = 0; at < shape.link_parameters; ++at)
      result.link_logs()[at] = link_logs.at(at);
  }
  if (parameters.containsElementNamed("Pi")) {
    state.mixture = {as_clusters(parameters), Rcpp::as<arma::mat>(parameters["Pi"]).t()};
  }
  return state;
}

Rcpp::List Call::wrap(const Model& model, const State& state) const {
  using Rcpp::Named;
  const Parameters& fitted = state.parameters;
  const Clusters& clusters = state.mixture.clusters;
  const auto by_cluster = [&](double Cluster::*field) {
    return tabulate(clusters.size(), [&](std::size_t k) { return clusters[k].*field; });
  };
  arma::mat centres(static_cast<arma::uword>(clusters.size()),
                    static_cast<arma::uword>(shape_.dimension));
  for (arma::uword k = 0; k < centres.n_rows; ++k) {
    for (arma::uword axis = 0; axis < centres.n_cols; ++axis)
      centres(k, axis) = clusters[k].centre[axis];
  }
  const std::size_t cells = shape_.mixed ? slots_.size() : 0;
  const Numbers shapes = tabulate(cells, [&](std::size_t cell) {
    return shape_.marginal ? std::exp(fitted.log_overt_shape(slots_[cell]))
                           : model.overt_shape(slots_[cell], shape_);
  });
  return Rcpp::List::create(
      Named("U") = turned(fitted.positions()),
      Named("sigma2") = tabulate(
          shape_.nodes, [&](std::size_t node) { return std::exp(fitted.log_variance(node)); }),
      Named("Pi") = arma::mat(state.mixture.membership.t()), Named("mu") = centres,
      Named("omega2") = by_cluster(&Cluster::centre_variance),
      Named("xi") = by_cluster(&Cluster::precision_shape),
      Named("psi") = by_cluster(&Cluster::precision_rate), Named("a") = shapes,
      Named("b") = tabulate(cells,
                            [&](std::size_t cell) {
                              return shapes[cell] *
                                     std::exp(-fitted.log_overt_precision(slots_[cell]));
                            }),
      Named("delta") = by_cluster(&Cluster::concentration),
      Named("factor_mean") =
          tabulate(shape_.factors, [&](std::size_t factor) { return fitted.factor_mean(factor); }),
      Named("factor_var") = tabulate(
          shape_.factors,
          [&](std::size_t factor) { return std::exp(fitted.factor_log_variance(factor)); }),
      Named("law_logs") = Numbers(fitted.law_logs(), fitted.link_logs()),
      Named("link_logs") = Numbers(fitted.link_logs(), fitted.flat().end()));
}

Rcpp::List Call::wrap(const Model& model, const Solution& solution) const {
  using Rcpp::Named;
  return Rcpp::List::create(Named("parameters") = wrap(model, solution.state),
                            Named("elbo") = solution.climb.value(),
                            Named("trace") = solution.climb.values,
                            Named("passes") = static_cast<double>(solution.climb.evaluations),
                            Named("converged") = solution.climb.converged);
}

}  // namespace mlpcm
