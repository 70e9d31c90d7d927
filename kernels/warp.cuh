// Sum-product BP for up to 64 columns, one warp to a run, with the graph in registers. ScalarBp.java defines the
// arithmetic, and WarpTables.java the table. Unlike bp.cuh, it needs no barrier, reads no graph while it iterates, and
// scans each row once. The host also defines, as in WarpShape.java:
//   LANE_GROUPS, LANE_ROWS      groups of four edges, and rows, in a lane
//   ROW_GROUPS                  the most groups in a row
//   FIRST_DEPTH, SECOND_DEPTH   the most groups in a lane's first column, and in its second
#pragma once
#include "rule.cuh"

#define LANE_COLUMNS ((N + WARP - 1) / WARP)
#define ROW_SPAN ((ROW_GROUPS + 3) / 4 * 4)
#define DEPTH (FIRST_DEPTH + SECOND_DEPTH)

struct Work {
  // The last group stays zero: padding in the columns points at it.
  float4 message[WARP * LANE_GROUPS + 1];
  // A lane's row is padded with ones, and its quads lie a warp apart.
  float4 product[WARP * LANE_ROWS * ROW_SPAN / 4], outside[WARP * LANE_ROWS * ROW_SPAN / 4];
  // Entry N is the column that padding in the rows points at, a bit known to be 0.
  float total[WARP * LANE_COLUMNS + 4];
};

// The first iteration reads a tanh where the others read a total. A spare lane writes entry N as a column of its own.
__device__ inline void pad_totals(Work& w, int lane, float value) {
  if (N % WARP == 0 && lane == 0) w.total[N] = value;
}

// For each group of a lane's rows, the product of the row's other groups, in the CPU's order.
__device__ inline void scan_rows(Work& w, int lane) {
  EACH(r, LANE_ROWS) {
    float x[ROW_SPAN], outside[ROW_SPAN] = {}, running = PRODUCT_START;
    EACH(q, ROW_SPAN / 4) {
      const float4 quad = w.product[(r * (ROW_SPAN / 4) + q) * WARP + lane];
      x[4 * q] = quad.x, x[4 * q + 1] = quad.y, x[4 * q + 2] = quad.z, x[4 * q + 3] = quad.w;
    }
    EACH(i, ROW_GROUPS) outside[i] = running, running *= x[i];
    running = 1.0f;
    EACH(i, ROW_GROUPS) outside[ROW_GROUPS - 1 - i] *= running, running *= x[ROW_GROUPS - 1 - i];
    EACH(q, ROW_SPAN / 4) {
      w.outside[(r * (ROW_SPAN / 4) + q) * WARP + lane] = float4{outside[4 * q], outside[4 * q + 1], outside[4 * q + 2], outside[4 * q + 3]};
    }
  }
}

// Runs the pairs from `first` to before `end`, one warp to each at a time. Its results are those of `bp` in bp.cuh.
extern "C" __global__ void __launch_bounds__(BLOCK, 3)
bp_warp(const u32* __restrict__ table, const unsigned short* __restrict__ permutations, const float* __restrict__ values,
        const unsigned char* __restrict__ zero_syndrome, const int* __restrict__ words, const int* __restrict__ chosen, int shared, u32 each,
        u32 first, u32 end, int iterations, int early_stop, u32* __restrict__ flips, int* __restrict__ status) {
  __shared__ Work work[BLOCK / WARP];
  const int lane = threadIdx.x % WARP;
  Work& w = work[threadIdx.x / WARP];
  const u32* entry = table + lane;
  const auto next = [&] { return (entry += WARP)[-WARP]; };
  const auto next_address = [&] { return (float*)((char*)&w + next()); };
  float *total_of[LANE_GROUPS][4], *product_of[LANE_GROUPS], *message_of[DEPTH][4];
  u32 column[LANE_COLUMNS], check[LANE_ROWS][LANE_COLUMNS];
  EACH(g, LANE_GROUPS) {
    EACH(j, 4) total_of[g][j] = next_address();
    product_of[g] = next_address();
  }
  EACH(d, DEPTH) EACH(j, 4) message_of[d][j] = next_address();
  EACH(c, LANE_COLUMNS) column[c] = next();
  EACH(r, LANE_ROWS) EACH(c, LANE_COLUMNS) check[r][c] = next();
  EACH(q, LANE_ROWS * ROW_SPAN / 4) w.product[q * WARP + lane] = float4{1, 1, 1, 1};
  if (lane == 0) w.message[WARP * LANE_GROUPS] = float4{0, 0, 0, 0};

#pragma unroll 1
  for (u32 pair = first + (u32)thread_number() / WARP; pair < end; pair += gridDim.x * (BLOCK / WARP)) {
    const u32 row = pair / each, word = words[row];
    if (early_stop && zero_syndrome[word]) {
      if (lane < WORDS) flips[pair * WORDS + lane] = 0;
      if (lane == 0) status[pair] = 1;
      continue;
    }
    const Permutation p = {permutations, (u32)chosen[shared ? pair - row * each : pair]};
    float channel[LANE_COLUMNS], total[LANE_COLUMNS], m[LANE_GROUPS][4];
    u32 source[LANE_COLUMNS];
    EACH(c, LANE_COLUMNS) {
      const bool real = (c + 1) * WARP <= N || column[c] < N;
      source[c] = real ? p[column[c]] : c * WARP + lane;
      channel[c] = real ? values[word * N + source[c]] : MAX_RATIO;
      // With no messages yet, all edges of a column carry the same tanh.
      w.total[c * WARP + lane] = (channel[c] - 1.0f) / (channel[c] + 1.0f);
    }
    pad_totals(w, lane, 1.0f);
    __syncwarp(FULL_MASK);
    EACH(g, LANE_GROUPS) EACH(j, 4) m[g][j] = *total_of[g][j];
    int done = 0;
    bool codeword;
#pragma unroll 1
    while (true) {
      EACH(g, LANE_GROUPS) {
        const float t0 = m[g][0], t1 = m[g][1], t2 = m[g][2], t3 = m[g][3], low = t0 * t1, high = t2 * t3;
        m[g][0] = t1 * high, m[g][1] = t0 * high, m[g][2] = t3 * low, m[g][3] = t2 * low;
        *product_of[g] = low * high;
      }
      __syncwarp(FULL_MASK);  // All products of a row exist.
      scan_rows(w, lane);
      __syncwarp(FULL_MASK);
      EACH(g, LANE_GROUPS) {
        const float outside = product_of[g][WARP * LANE_ROWS * ROW_SPAN];
        EACH(j, 4) m[g][j] *= outside;
        w.message[g * WARP + lane] = float4{m[g][0], m[g][1], m[g][2], m[g][3]};
      }
      __syncwarp(FULL_MASK);
      EACH(c, LANE_COLUMNS) total[c] = channel[c];
      EACH(d, DEPTH) {
        const float q0 = *message_of[d][0], q1 = *message_of[d][1], q2 = *message_of[d][2], q3 = *message_of[d][3];
        const float zero = ((1.0f + q0) * (1.0f + q1)) * ((1.0f + q2) * (1.0f + q3));
        const float one = ((1.0f - q0) * (1.0f - q1)) * ((1.0f - q2) * (1.0f - q3));
        float& ratio = total[d < FIRST_DEPTH ? 0 : LANE_COLUMNS - 1];
        ratio = fminf(fmaxf(ratio * (zero / one), MIN_RATIO), MAX_RATIO);
      }
      u32 sum[LANE_ROWS] = {}, failed = 0;
      EACH(c, LANE_COLUMNS) {
        const u32 bits = __ballot_sync(FULL_MASK, total[c] < 1.0f);
        EACH(r, LANE_ROWS) sum[r] ^= bits & check[r][c];
      }
      EACH(r, LANE_ROWS) failed |= __popc(sum[r]);
      codeword = __ballot_sync(FULL_MASK, failed & 1) == 0;
      if (++done >= iterations || (early_stop && codeword)) break;
      EACH(c, LANE_COLUMNS) w.total[c * WARP + lane] = total[c];
      pad_totals(w, lane, MAX_RATIO);
      __syncwarp(FULL_MASK);
      EACH(g, LANE_GROUPS) EACH(j, 4) m[g][j] = tanh_without(*total_of[g][j], m[g][j]);
    }

    // The totals are no longer needed, so they carry each flip back to its original position.
    EACH(c, LANE_COLUMNS) w.total[source[c]] = (total[c] < 1.0f) != (channel[c] < 1.0f) ? 1.0f : 0.0f;
    __syncwarp(FULL_MASK);
    u32 bits[WORDS] = {};
    EACH(c, LANE_COLUMNS) bits[c] = __ballot_sync(FULL_MASK, w.total[c * WARP + lane] != 0.0f);
    if (lane == 0) {
      ((uint2*)flips)[pair] = uint2{bits[0], bits[1]};
      status[pair] = 2 * done + codeword;
    }
    // No barrier is needed before the next pair: each lane overwrites only the totals that it has just read.
  }
}
