// Runs each vector kernel on fixed inputs, for tools/aarch64.sh to compare between processors. A
// line of the output is a kernel, its precision and one of its results.

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <numeric>
#include <vector>

#include "bound/tie_batch.h"
#include "compute/cholesky.h"
#include "compute/random.h"
#include "law/families.h"
#include "paper/dyad.h"
#include "search/sketch_step.h"

namespace mlpcm {
namespace {

using Values = std::vector<double>;

// Wider vectors group other dyads, and so choose single precision for other ones.
constexpr VectorPath kPath = VectorPath::kBaseline;
// Enough for the paper's kernel to use its table.
constexpr std::size_t kBlocks = 24;
constexpr std::size_t kSlots = kBlocks * kBlockSize;

double draw(double low, double high) {
  static Random random(1);
  return low + (high - low) * random.uniform();
}

Values draws(std::size_t count, double low, double high) {
  Values values(count);
  for (double& value : values) value = draw(low, high);
  return values;
}

Values joined(const std::vector<Values>& parts) {
  Values values;
  for (const Values& part : parts) values.insert(values.end(), part.begin(), part.end());
  return values;
}

std::vector<Index> up_to(std::size_t count) {
  std::vector<Index> numbers(count);
  std::iota(numbers.begin(), numbers.end(), Index{0});
  return numbers;
}

// The fields of records that hold only doubles.
template <class Record>
Values fields(const Record* records, std::size_t count = 1) {
  Values values(count * sizeof(Record) / sizeof(double));
  std::memcpy(values.data(), records, count * sizeof(Record));
  return values;
}

void print(const char* kernel, const Values& results, bool is_single = false) {
  for (const double result : results) {
    std::printf("%s %s %.17g\n", kernel, is_single ? "single" : "double", result);
  }
}

void run_chances(const Integrator& integrator) {
  std::vector<Dyad<double>> dyads(41);
  for (Dyad<double>& dyad : dyads) {
    const double count = integrator.law.family->observed(std::floor(draw(0, 5)));
    dyad = {count, draw(-5, 3), draw(0, 9), draw(0.01, 2)};
  }
  std::vector<Chance<double>> chances;
  integrator.chances(dyads, chances);
  print("chances", fields(chances.data(), chances.size()), integrator.may_round);
}

// Random nodes, and batches of dyads among them.
struct Sample {
  static constexpr std::size_t kNodes = 8;

  explicit Sample(const Law& law)
      : law(law), rows(2 * kNodes, law.dimension), slopes(2 * kNodes, law.dimension) {
    for (std::size_t node = 0; node < 2 * kNodes; ++node) {
      const Values row = joined({draws(1, -2, 1), draws(2, 0.01, 0.1), draws(1, 0.05, 0.2),
                                 draws(1, 0.2, 0.5), draws(law.dimension, -1, 1)});
      std::copy(row.begin(), row.end(), rows.of(node));
    }
  }

  DyadBatch batch(DyadKind kind) {
    DyadBatch batch{kind,         rows.width(),     rows.of(0), rows.of(kNodes),
                    slopes.of(0), slopes.of(kNodes)};
    batch.size = 2 * kBlockSize;
    for (std::size_t at = 0; at < batch.size; ++at) {
      batch.sender[at] = static_cast<Index>(draw(0, kNodes));
      batch.receiver[at] = static_cast<Index>(draw(0, kNodes));
      batch.count[at] = kind == DyadKind::kEdge ? law.family->observed(std::floor(draw(1, 5))) : 0;
      batch.sign[at] = at % 3 == 0 ? 1 : -1;
      batch.depth[at] = std::floor(draw(0, 3));
      batch.weight[at] = draw(0.5, 1);
    }
    return batch;
  }

  Values results(const DyadBatch& batch) {
    return joined({fields(&batch.totals), fields(slopes.of(0), 2 * kNodes * slopes.width())});
  }

  const Law& law;
  NodeRows rows;
  NodeRows slopes;
};

// Reciprocity, and the weights of a family in two parts.
void run_ties(const Law& law) {
  const Values logs = draws(8, -0.5, 0.5);
  const TieLaw ties(law, {0, 1, std::nullopt, 2, {1, 2, 30, 40, 50}}, logs.data());
  const Integrator integrator(law, 1e-6, kPath);
  const ExpectationTask task{integrator, Thresholds(law, 1, 0), true};
  Sample sample(law);
  for (int kind = 0; kind < 4; ++kind) {
    PairBatch pairs{static_cast<PairKind>(kind), sample.batch(DyadKind::kEdge),
                    sample.batch(DyadKind::kEdge)};
    pair_kernel(kPath)(task, ties, pairs);
    print("add_pairs", joined({sample.results(pairs.forward), fields(&pairs.by_reciprocity)}));
  }
  WeightBatch weights{sample.batch(DyadKind::kEdge)};
  for (std::size_t at = 0; at < weights.dyads.size; ++at) {
    const Code code = ties.weights->encode(draw(1, 50) * (at % 2 == 0 ? 1 : 1e3));
    weights.dyads.count[at] = code.value;
    for (std::size_t entry = 0; entry < kEntries; ++entry) {
      weights.entries[entry][at] = ties.weights->table[code.entries[entry]];
    }
  }
  weight_kernel(*law.family, kPath)(task, ties, weights);
  print("add_weights",
        joined({sample.results(weights.dyads), fields(&weights.by_closeness_slope)}));
}

template <class... Members>
void run_two_parts(FamilyList<Members...> /*list*/) {
  for (const char* name : {Members::kName...}) {
    for (const bool has_overt : {false, true})
      run_ties({&family_named(name), has_overt, true, 2, 1, -4});
  }
}

void run_batch(const Integrator& integrator, DyadKind kind) {
  const Law& law = integrator.law;
  Sample sample(law);
  DyadBatch batch = sample.batch(kind);
  bound_kernel(*law.family, kPath).add_batch({integrator, Thresholds(law, 0.02, 2), true}, batch);
  print("add_batch", joined({sample.results(batch), fields(batch.rate.data(), batch.size)}),
        integrator.may_round);
}

void run_law(const Law& law) {
  for (const bool may_round : {false, true}) {
    const Integrator integrator(law, 1e-6, kPath, may_round);
    run_chances(integrator);
    for (const DyadKind kind : {DyadKind::kEdge, DyadKind::kZero, DyadKind::kMeanRate}) {
      run_batch(integrator, kind);
    }
  }
}

template <class Number>
void run_means(void (*sum)(const MeanRow<Number>&, double*), std::size_t dimension) {
  const Values values =
      joined({draws(kSlots, -3, 1), draws(kSlots, 0, 1), draws(kSlots * dimension, -2, 2)});
  const Values receiver = draws(2 + dimension, 0, 1);
  const std::vector<Number> senders(values.begin(), values.end());
  std::vector<Number> sent(senders.size());
  Values received(receiver.size());
  sum({dimension, kSlots, kSlots, senders.data(), sent.data(), receiver.data()}, received.data());
  print("sum_means", joined({received, Values(sent.begin(), sent.end())}),
        sizeof(Number) == sizeof(float));
}

void run_reach(const Law& law) {
  const Values values =
      joined({draws(kSlots, -3, 3), draws(kSlots, 0, 1), draws(kSlots * law.dimension, -2, 2)});
  const std::vector<float> senders(values.begin(), values.end());
  const Values origin = draws(law.dimension, -1, 1);
  const std::vector<Index> numbers = up_to(kSlots);
  const Thresholds thresholds(law, 0.02, 2);
  const ZeroReach reach{&thresholds, 0.5, -3, -2, 0.8};
  std::vector<Index> found(kSlots);
  found.resize(bound_kernel(*law.family, kPath)
                   .list_near({law.dimension, kSlots, senders.data(), numbers.data(),
                               numbers.data(), origin.data(), 3, reach, 300},
                              found.data()));
  print("list_near", Values(found.begin(), found.end()), true);
}

std::vector<float> single_draws(std::size_t count, double low, double high) {
  const Values values = draws(count, low, high);
  return {values.begin(), values.end()};
}

void print_point(const char* kernel, const sketch::Point& point) {
  for (const sketch::Row& row : point.rows) print(kernel, Values(row.begin(), row.end()), true);
  print(kernel, point.shared, true);
}

// One step, with one covariate.
void run_sketch() {
  constexpr std::size_t kNodes = 37, kTies = 5 * sketch::kWidest, kLength = sketch::Batch::kLength;
  sketch::Point point{std::vector<sketch::Row>(kNodes), draws(sketch::kShared + 1, -1, 0.5)};
  sketch::Point slopes{point.rows, Values(point.shared.size())};
  for (sketch::Row& row : point.rows) {
    std::copy_n(single_draws(sketch::kFields, -0.5, 0.5).begin(), sketch::kFields, row.begin());
  }
  const sketch::Kernel kernel = sketch::kernel_on(kPath);
  const std::vector<Index> nodes = up_to(kNodes);
  const std::vector<float> regressors = single_draws(kLength * kLength, -1, 1);
  kernel.add_zeros({nodes.data(), kNodes, 2, sketch::kAxes, nullptr, regressors.data()}, point,
                   slopes);
  print_point("sketch_zeros", slopes);

  sketch::Edges edges;
  for (std::size_t at = 0; at < kTies; ++at) {
    edges.one.push_back(static_cast<Index>(draw(0, 20)));
    edges.other.push_back(static_cast<Index>(draw(20, kNodes)));
    edges.is_tie.push_back(at % 5 == 0 ? 0 : 1);
    edges.is_unseen.push_back(at % 10 == 0 ? 1 : 0);
  }
  edges.weights = single_draws(kTies, -2, 2);
  edges.regressors = single_draws(kTies, -1, 1);
  kernel.add_edges(edges, point, slopes);
  print_point("sketch_edges", slopes);

  sketch::Row ones{};
  ones.fill(1);
  const std::vector<float> normals = single_draws(100, -2, 2);
  Random random(1);
  sketch::Move move{0.05, 0.5, ones, ones, normals, random};
  std::vector<sketch::Node> factors(kNodes);
  kernel.move(move, factors, point, slopes);
  print_point("sketch_move", point);
}

void run_paper(std::size_t dimension, bool mixed, bool alike) {
  const Values origin = draws(dimension, -1, 1), positions = draws(kSlots * dimension, -3, 3);
  const Values variances = draws(kSlots, 0.05, 0.052);
  const Values log_rates = alike ? Values(kSlots, 1) : draws(kSlots, -1, 2);
  Values counts(kSlots);
  for (std::size_t slot = 0; slot < kSlots; slot += 7) counts[slot] = std::floor(draw(1, 9));
  const std::vector<Index> blocks = up_to(kBlocks);
  const AlikeSenders senders{1, 0.05, 0.052};
  const Focus focus{Role::kReceiver, origin.data(), 0.4, 0.5};
  const Partners partners{kSlots, positions.data(), variances.data(), log_rates.data(),
                          counts.data()};
  const KernelInput input{
      dimension, mixed, 1e-4, focus, partners, blocks, alike ? &senders : nullptr};
  Values sums(kSlots * (2 + dimension));
  const PartnerTotals totals{&sums[2 * kSlots], &sums[kSlots], sums.data()};
  const DyadKernel& kernel = dyad_kernel(kPath);
  const FocusTotals terms = kernel.sum_terms(input, totals);
  print("sum_terms", joined({fields(&terms), sums}));
  const FocusTotals corrections = kernel.sum_corrections(input, 0.01, totals);
  print("sum_corrections", joined({fields(&corrections), sums}));
  const PointTotals points = kernel.sum_points(input, log_rates.data());
  print("sum_points", fields(&points));
}

void run_solver(std::size_t dimension) {
  std::vector<SingleDyad> dyads(101);
  for (SingleDyad& dyad : dyads) {
    dyad = {std::floor(draw(0, 3)), draw(0, 4), draw(0.2, 9), draw(0.01, 0.3), draw(-2, 6)};
  }
  dyad_kernel(kPath).solve(dyads, dimension, 1e-10);
  print("solve", fields(dyads.data(), dyads.size()));
}

void run_lattice(std::size_t dimension, Executor& executor) {
  const Values positions = draws(kSlots * dimension, -2, 2);
  const Values variances = draws(kSlots, 0, 0.5), log_weights = draws(kSlots, -2, 0);
  const GaussSide side{kSlots, positions.data(), kSlots, variances.data(), log_weights.data()};
  for (const std::vector<GaussTotals>& totals : gauss_sum({dimension, {side, side}}, executor)) {
    print("gauss_sum", fields(totals.data(), totals.size()));
  }
}

void run_cholesky(Executor& executor) {
  constexpr std::size_t kSize = 23;
  Values matrix(kSize * kSize), x = draws(kSize, -1, 1);
  for (std::size_t row = 0; row < kSize; ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      matrix[row * kSize + column] = matrix[column * kSize + row] =
          row == column ? kSize : draw(-1, 1);
    }
  }
  const Cholesky factor(matrix.data(), kSize, executor);
  factor.solve_lower(x.data());
  factor.solve_upper(x.data());
  print("cholesky", x);
}

template <class... Members>
void run_all(FamilyList<Members...> /*list*/) {
  Executor executor(2, [] { return false; });
  run_two_parts(TwoPartFamilies{});
  for (const std::size_t dimension : {1U, 2U, 3U, 7U}) {
    for (const char* name : {Members::kName...}) {
      for (const bool has_overt : {false, true}) {
        run_law({&family_named(name), has_overt, false, dimension, 1.5});
        run_law({&family_named(name), has_overt, true, dimension, 1.5, -4});
      }
    }
    const BoundKernel kernel = bound_kernel(family_named(Poisson::kName), kPath);
    run_means(kernel.sum_means, dimension);
    run_means(kernel.sum_single_means, dimension);
    run_reach({&family_named(Poisson::kName), true, true, dimension, 1.5, -4});
    run_paper(dimension, false, false);
    run_paper(dimension, true, false);
    run_paper(dimension, true, true);
    run_solver(dimension);
    if (dimension <= kMaxLatticeDimension) run_lattice(dimension, executor);
  }
  run_sketch();
  run_cholesky(executor);
}

}  // namespace
}  // namespace mlpcm

int main() { mlpcm::run_all(mlpcm::Families{}); }
