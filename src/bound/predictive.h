#ifndef MLPCM_BOUND_PREDICTIVE_H
#define MLPCM_BOUND_PREDICTIVE_H

#include <vector>

#include "law/forecast.h"
#include "model/model.h"

// What the factors of the marginal bound say of listed dyads of one block.

namespace mlpcm {

// The law of a new observation, averaged over the factors.
std::vector<double> predict_dyads(const Model& model, const Engine& engine, const Part& part,
                                  const Parameters& parameters, const std::vector<Edge>& dyads,
                                  Forecast::Kind kind);

// What is known of a dyad once its count has been seen.
struct Hindsight {
  double gap;       // between the covert positions
  double distance;  // from the sender to the mean overt position, along the line to the receiver
  double variance;  // of a coordinate of the overt position
  double rate;      // its mean
};

std::vector<Hindsight> explain_dyads(const Model& model, const Engine& engine, const Part& part,
                                     const Parameters& parameters, const std::vector<Edge>& dyads);

}  // namespace mlpcm

#endif
