// What every BP kernel knows of its rule. The host defines RULE: 0 for sum-product, 1 for weighted BP and 2 for min-sum.
#pragma once
#include "common.cuh"

#define RATIOS (RULE == 0)
#define MIN_SUM (RULE == 2)
// GroupedGraph.java explains these three.
#define PRODUCT_START (1.0f - 0x1p-23f)
#define MAX_RATIO 0x1p100f
#define MIN_RATIO 0x1p-100f
// A total below this decides for a one.
#define NEUTRAL (RATIOS ? 1.0f : 0.0f)

__device__ inline float channel_value(float llr) { return RATIOS ? exact_ratio(llr) : clamp_llr(llr); }

// The tanh of a total likelihood ratio without one of its messages.
__device__ inline float tanh_without(float total, float message) {
  const float zero = total * (1.0f - message);
  const float one = 1.0f + message;
  return (zero - one) / (zero + one);
}
