#ifndef MLPCM_BOUND_SLOPES_H
#define MLPCM_BOUND_SLOPES_H

#include <cstddef>
#include <cstdint>

#include "bound/field.h"

// Where a pass gathers the derivatives of its dyads, until they become a gradient.

namespace mlpcm {

// All but the receivers' slopes, which no two chunks of a pass share.
struct Slopes {
  explicit Slopes(const Field& field);
  void add(const Slopes& other);

  double value = 0;
  double by_log_gain = 0;
  double by_log_background = 0;
  double background_information = 0;  // the sum of the squares of the dyads' slopes in it
  NodeRows senders;
  FactorTotals by_log_rate;  // of the dyadic terms alone, like the next
  FactorTotals by_rate_variance;
};

// What a pass has gathered for one linear part of a block.
struct BlockSums {
  BlockSums(const Part& part, const Parameters& parameters, Component component = Component::kRate)
      : field(part, parameters, component), slopes(field), receivers(field.blank_rows()) {}

  // Adds the gradient in the parameters. It uses up `slopes`.
  void add_gradient(const Law& law, const Parameters& parameters, Parameters& gradient);

  Field field;
  Slopes slopes;  // whose value is minus infinity where the arithmetic is not safe
  NodeRows receivers;
};

// A batch that gives no slopes, and one that does.
DyadBatch empty_batch(const Field& field, DyadKind kind);
DyadBatch batch_into(const Field& field, DyadKind kind, Slopes& slopes, NodeRows& receivers);

inline void enter(const Field& field, DyadBatch& batch, const Edge& dyad, double weight,
                  std::size_t depth) {
  const std::size_t at = batch.size++;
  // Any sign gives a fair rule. Signs that look random make the errors of many dyads cancel.
  const Block& block = field.part.block;
  const std::uint64_t key = block.key(dyad.sender) * (block.key(dyad.receiver) | 1);
  batch.sender[at] = dyad.sender;
  batch.receiver[at] = dyad.receiver;
  batch.count[at] = dyad.count;
  batch.sign[at] = 1 - 2 * static_cast<int>(key >> 63);
  batch.depth[at] = static_cast<int>(depth);
  batch.weight[at] = weight;
}

// Adds the dyadic terms to a batch that is not empty, and pads it.
void complete_batch(const Field& field, DyadBatch& batch);
// The same, and runs the kernel on it.
void evaluate_batch(const Field& field, const ExpectationTask& task, DyadBatch& batch);
// Adds the totals of a batch that has been run, and empties it.
void take_batch(const Field& field, DyadBatch& batch, Slopes& slopes);

// Queues dyads, so that the kernel gets long runs of one kind, and gathers their derivatives.
class DyadQueue {
 public:
  DyadQueue(const Field& field, const ExpectationTask& task, DyadKind kind, Slopes& slopes,
            NodeRows& receivers);

  void push(Index sender, Index receiver, double weight, double count = 0, std::size_t depth = 0) {
    enter(field_, batch_, {sender, receiver, count}, weight, depth);
    if (batch_.size == DyadBatch::kLength) flush();
  }
  // Must be called after the last push.
  void flush();

 private:
  const Field& field_;
  const ExpectationTask& task_;
  Slopes& slopes_;
  DyadBatch batch_;
};

}  // namespace mlpcm

#endif
