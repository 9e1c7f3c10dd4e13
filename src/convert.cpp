#include "convert.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <string>

namespace mlpcm {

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

}  // namespace mlpcm
