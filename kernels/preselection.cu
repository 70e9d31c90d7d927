// The preselection over the affine group. Preselection.java explains it, and ScalarPreselection.java is its twin. The
// host also defines:
//   LIMBS     32-bit words in a syndrome
//   SEGMENT   rotations in a segment
//   CAP       the most failed checks that are penalised
#include "common.cuh"

#define SEGMENTS (N / SEGMENT)
#define CANDIDATES (DEGREE * SEGMENTS * N)
#define STRONG (1u << 30)
#define UNIT 128
#define PENALTY (102 * UNIT)
#define EACH_LIMB(l) EACH(l, LIMBS)

__device__ inline u32 preselection_value(float llr) {
  const float magnitude = fabsf(clamp_llr(llr));
  const u32 unreliability = (u32)(exact_exp(-0.5f * magnitude) * 256.0f + 0.5f);
  return (llr < 0.0f ? 1u << 31 : 0) | (magnitude > 3.0f ? STRONG : 0) | unreliability * UNIT;
}

__device__ inline u32 spread_sign(u32 value) { return (u32)((int)value >> 31); }

// The keys of all segments of one decimation and translation.
__device__ inline void rotate(const u32* values, const unsigned short* __restrict__ elements, const u32* __restrict__ columns, int j,
                              int b, int* keys) {
  u32 syndrome[LIMBS + 1] = {}, strong[LIMBS + 1] = {}, window = 0;
  const auto value_at = [&](int t) { return values[elements[((u32)t << j) % ORDER] ^ b]; };
#pragma unroll 1
  for (int t = 0; t < ORDER; t++) {
    const u32 value = value_at(t);
    window += t < K ? value : 0;
    EACH_LIMB(l) {
      syndrome[l] ^= columns[l * ORDER + t] & spread_sign(value);
      strong[l] |= t < K ? 0 : columns[l * ORDER + t] & spread_sign(value << 1);
    }
  }
  int best = 0x7fffffff;
#pragma unroll 1
  for (int r = 0; r < ORDER; r++) {
    const u32 leaving = value_at(r), feedback = spread_sign(syndrome[0]);
    int failed = 0;
    EACH_LIMB(l) {
      failed += __popc(syndrome[l] & strong[l]);
      syndrome[l] = (syndrome[l] << 1 | syndrome[l + 1] >> 31) ^ (columns[l * ORDER + K - 1] & feedback);
      strong[l] = strong[l] << 1 | strong[l + 1] >> 31;
    }
    strong[LIMBS - 1] |= 1u << 31 >> (ORDER - K - 1) % 32 & spread_sign(leaving << 1);
    const int key = (window & (STRONG - 1)) + (failed < CAP ? failed : CAP) * PENALTY + r % SEGMENT;
    best = key < best ? key : best;
    if ((r + 1) % SEGMENT == 0 || r + 1 == ORDER) {
      keys[(j * SEGMENTS + r / SEGMENT) * N + b] = best;
      best = 0x7fffffff;
    }
    window += value_at(r + K) - leaving;
  }
}

__device__ inline int count_below(const int* keys, int filled, int key) {
  int count = 0;
  for (int c = threadIdx.x % WARP; c < filled; c += WARP) count += keys[c] < key;
  return warp_sum(count);
}

// The best `rank` candidates are those below a key, and the first few that equal it.
struct Cut {
  int key = 0, ties = 0;

  __device__ Cut(const int* keys, int filled, int rank) {
    for (int high = rank == 0 ? 0 : 256 * UNIT * K + (CAP + 1) * PENALTY; key < high;) {
      const int middle = (key + high + 1) / 2, below = count_below(keys, filled, middle);
      key = below <= rank ? middle : key;
      high = below < rank ? high : below == rank ? middle : middle - 1;
    }
    if (rank > 0) ties = rank - count_below(keys, filled, key);
  }

  // Takes the warp's next 32 candidates.
  __device__ bool admits(int mine, u32 earlier_lanes) {
    const u32 equal = __ballot_sync(FULL_MASK, mine == key);
    const bool in = mine < key || (mine == key && (int)__popc(equal & earlier_lanes) < ties);
    ties -= __popc(equal);
    return in;
  }
};

// One warp to a word at a time, with the translations in its lanes. Each warp has CANDIDATES entries of `scratch`.
extern "C" __global__ void __launch_bounds__(BLOCK)
affine_preselection(const unsigned short* __restrict__ group, const u32* __restrict__ columns, const float* __restrict__ llr,
             const int* __restrict__ words, int rows, int decimations, int from, int to, int* scratch, int* __restrict__ out) {
  __shared__ u32 values_of_warp[BLOCK / WARP][N];
  u32* values = values_of_warp[threadIdx.x / WARP];
  int* keys = scratch + thread_number() / WARP * CANDIDATES;
  const int lane = threadIdx.x % WARP, filled = decimations * SEGMENTS * N;
  const u32 earlier_lanes = (1u << lane) - 1;
  for (int row = thread_number() / WARP; row < rows; row += gridDim.x * (BLOCK / WARP)) {
    for (int x = lane; x < N; x += WARP) values[x] = preselection_value(llr[(u64)words[row] * N + group[N + x]]);
    __syncwarp(FULL_MASK);
    for (int line = lane; line < decimations * N; line += WARP) rotate(values, group, columns, line / N, line % N, keys);
    __syncwarp(FULL_MASK);  // All keys exist.
    Cut lower(keys, filled, from), upper(keys, filled, to);
    u64 at = (u64)row * (to - from);
    for (int c = lane; c < filled; c += WARP) {
      const int key = keys[c];
      const bool before = lower.admits(key, earlier_lanes);
      const bool listed = upper.admits(key, earlier_lanes) && !before;
      const u32 lanes = __ballot_sync(FULL_MASK, listed);
      const u32 j = c / N / SEGMENTS, rotation = c / N % SEGMENTS * SEGMENT + key % UNIT;
      if (listed) out[at + __popc(lanes & earlier_lanes)] = (c % N * DEGREE + j) * ORDER + (rotation << j) % ORDER;
      at += __popc(lanes);
    }
    __syncwarp(FULL_MASK);
  }
}
