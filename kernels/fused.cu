// A whole scoring network in one kernel. A block takes a tile of pairs, whose inputs and activations stay in shared memory
// and registers. Each output is summed as on the CPU: the bias first, then one fused multiply-add for each input in turn.
// FusedShape.java defines:
//   PAIRS     the pairs in a tile
//   HELD      the most activations that a pair holds at once
//   WIDTH     the width of the paper's q, l and s, or 0 for compact inputs
//   PARTS     how many parts the paper's feature vector has
//   HIDDEN    the outputs of each layer but the last, as a list
#include "inputs.cuh"

#if WIDTH
// Adds the paper's features of the projections l and s, which are held, and of each permutation's embedding q. These are
// the sources 1, 2 and 0. Neighbouring threads compute neighbouring features of one span.
template <class First>
__device__ void add_features(Tile& tile, First& sums, const float* __restrict__ embeddings, const int* __restrict__ parts) {
  constexpr int FEATURES = PARTS * WIDTH;
  static_assert(6 * PARTS <= 64, "the model has too many parts");
  // Each number of `parts` takes two bits.
  u64 table = 0;
  EACH(i, 3 * PARTS) table |= (u64)parts[i] << 2 * i;
  // The left source, right source or operation of a feature's part. No part has q on the right.
  const auto part = [&](u32 feature, int field) { return (u32)(table >> 6 * (feature / WIDTH)) >> 2 * field & 3; };
  const u32 own = threadIdx.x % SHARERS, four = threadIdx.x / SHARERS * 2;
  u32 feature = least<u32>(own, FEATURES - 1);
  const float* q[SPAN];
  float left[SPAN], right[SPAN];
  const auto load = [&](u32 source, float* v) {
    const float4* from = tile.held[(source - 1) * PADDED(WIDTH) + feature % WIDTH] + four;
    unpack(from[0], from[1], v);
  };
  EACH_PAIR(j) q[j] = embeddings + tile.permutation[4 * four + j] * WIDTH, left[j] = q[j][feature % WIDTH];
#pragma unroll 1
  for (int done = 0; done < FEATURES; done += SHARERS) {
    if (part(feature, 0) != 0) load(part(feature, 0), left);
    load(part(feature, 1), right);
    // A copy has its source on both sides.
    if (part(feature, 2) == 1) EACH_PAIR(j) right[j] = combine(1, left[j], right[j]);
    if (part(feature, 2) == 2) EACH_PAIR(j) right[j] = combine(2, left[j], right[j]);
    __syncthreads();  // The last features have been read.
    pack(right, tile.staged[own][four], tile.staged[own][four + 1]);
    // The next q arrives during the multiply-adds.
    feature = least<u32>(feature + SHARERS, FEATURES - 1);
    if (part(feature, 0) == 0) EACH_PAIR(j) left[j] = q[j][feature % WIDTH];
    __syncthreads();  // The new ones exist.
    sums.add(tile.staged, least(FEATURES - done, SHARERS));
  }
}
#endif

// Scores one tile of pairs in each block. `own` is each row's own column, or -1.
extern "C" __global__ void __launch_bounds__(BLOCK, 2)
fused_scorer(const uint2* __restrict__ checks, const unsigned short* __restrict__ permutations, const int* __restrict__ own,
             const float4* __restrict__ weights, const float* __restrict__ embeddings,
             const float* __restrict__ offsets, const int* __restrict__ parts, float slope, const float* __restrict__ llr,
             const int* __restrict__ words, const int* __restrict__ chosen, int shared, u32 each, u32 pairs,
             float* __restrict__ scores) {
  __shared__ Tile tile;
  const u32 mine = blockIdx.x * PAIRS + threadIdx.x % PAIRS;
  // The last tile is filled up with copies of the last pair.
  const u32 pair = mine < pairs ? mine : pairs - 1;
  Inputs inputs = {tile, {permutations, permutation_of(chosen, shared, pair, each)}, llr + (u32)words[pair / each] * N};

#if WIDTH
  if (threadIdx.x < PAIRS) tile.permutation[threadIdx.x] = inputs.permutation.number;
  Sums<WIDTH> soft(weights);
  soft.add_chunks(tile, N, [&](int from) { inputs.columns(from, least(from + CHUNK, N)); });
  Sums<WIDTH> syndrome(soft.next_layer());
  syndrome.add_chunks(tile, ROWS, [&](int from) { inputs.syndrome(checks, from); });
  soft.store(tile.held, 1.0f);
  syndrome.store(tile.held + PADDED(WIDTH), 1.0f);
  Layers<HIDDEN>::First sums(syndrome.next_layer());
  __syncthreads();  // Both projections exist.
  add_features(tile, sums, embeddings, parts);
  sums.add_offsets(tile, offsets);
#else
  const u32 first = blockIdx.x * PAIRS / each, last = least(blockIdx.x * PAIRS + PAIRS - 1, pairs - 1) / each;
  Layers<HIDDEN>::First sums(weights);
  inputs.prepare(llr, words + first, last - first + 1, pair / each - first);
  sums.add_chunks(tile, INPUTS, [&](int from) {
    // A parity may need any column, so the first pass decides them all.
    inputs.columns(from, from == 0 ? N : least(from + CHUNK, N));
    __syncthreads();  // The hard decisions exist.
    inputs.rows(checks, own, from);
  });
#endif
  const float score = Layers<HIDDEN>::after(tile, sums, slope);
  if (threadIdx.x < PAIRS && mine < pairs) scores[mine] = score;
}
