// A batch of words: the channel, and the best decision for each word. CpuBatch.java is its twin.
#include "channel.cuh"

#define CODEWORD 1
#define TRIED 2

// Erases the bit that is not sent, one thread to a word, as Code.erase does.
extern "C" __global__ void __launch_bounds__(BLOCK)
erase(float* __restrict__ llr, int count) {
  const u64 word = thread_number();
  if (word >= (u64)count) return;
  bool odd = false;
  for (int i = 0; i < N - 1; i++) odd ^= llr[word * N + i] < 0.0f;
  llr[word * N + N - 1] = odd ? -1e-30f : 1e-30f;
}

// Starts a batch, one warp to a word: the hard decision, and whether that is a codeword.
extern "C" __global__ void __launch_bounds__(BLOCK)
start(const uint2* __restrict__ checks, const float* __restrict__ llr, int count, u32* hard,
      unsigned char* __restrict__ clean, u32* __restrict__ best, unsigned char* __restrict__ flags, int* __restrict__ iterations) {
  const u64 word = thread_number() / WARP;
  const int lane = threadIdx.x % WARP;
  if (word >= (u64)count) return;
  for (int i = lane; i < WORDS * WARP; i += WARP) {
    const u32 bits = __ballot_sync(FULL_MASK, i < N && llr[word * N + i] < 0.0f);
    if (lane == 0) best[word * WORDS + i / WARP] = hard[word * WORDS + i / WARP] = bits;
  }
  __syncwarp(FULL_MASK);
  u32 failed = 0;
  for (int row = lane; row < ROWS; row += WARP) failed |= parity(checks, row, hard + word * WORDS);
  failed = __ballot_sync(FULL_MASK, failed);
  if (lane == 0) {
    clean[word] = !failed;
    flags[word] = failed ? 0 : CODEWORD;
    iterations[word] = 0;
  }
}

// The sum of |LLR| over the flips, in order of position.
__device__ inline float cost_of(const u32* flips, const float* llr) {
  float cost = 0;
  for (int j = 0; j < WORDS; j++) {
    for (u32 bits = flips[j]; bits != 0; bits &= bits - 1) cost += fabsf(llr[32 * j + __ffs(bits) - 1]);
  }
  return cost;
}

// Folds each row's candidates into its word's decision, one warp to a row. Unless BP `ran`, they are all codewords.
extern "C" __global__ void __launch_bounds__(BLOCK)
fold(const float* __restrict__ llr, const u32* __restrict__ hard, const int* __restrict__ words, int rows, u32 each,
     const u32* __restrict__ flips, int ran, const int* status, u32* __restrict__ best, unsigned char* flags, float* cost,
     int* iterations) {
  const u64 row = thread_number() / WARP;
  const int lane = threadIdx.x % WARP;
  if (row >= (u64)rows) return;
  const u64 word = words[row];
  const int old_flags = flags[word] & TRIED ? flags[word] : 0;
  const float old_cost = old_flags & CODEWORD ? cost[word] : 0.0f;
  // The largest key is the cheapest codeword, and the earliest among equals. Zero means none.
  u64 key = 0;
  int spent = 0;
  for (u32 j = lane; j < each; j += WARP) {
    const u64 pair = row * each + j;
    const int outcome = ran ? status[pair] : 1;
    spent += outcome >> 1;
    if (outcome & 1) {
      const u64 mine = ~((u64)__float_as_uint(cost_of(flips + pair * WORDS, llr + word * N)) << 32 | j);
      key = mine > key ? mine : key;
    }
  }
  __syncwarp(FULL_MASK);  // Every lane has read the old state before lane 0 replaces it.
  key = warp_max(key);
  for (int step = WARP / 2; step > 0; step /= 2) spent += __shfl_xor_sync(FULL_MASK, spent, step);
  const float new_cost = __uint_as_float((u32)(~key >> 32));
  const bool better = key != 0 && (!(old_flags & CODEWORD) || new_cost < old_cost);
  if (better || !(old_flags & TRIED)) {
    const u64 pair = row * each + (better ? (u32)~key : 0);
    for (int j = lane; j < WORDS; j += WARP) best[word * WORDS + j] = hard[word * WORDS + j] ^ flips[pair * WORDS + j];
  }
  if (lane == 0) {
    if (better) cost[word] = new_cost;
    flags[word] = old_flags | TRIED | (better ? CODEWORD : 0);
    iterations[word] += spent;
  }
}

// For each word, its wrong bits in the low half and its wrong information bits in the high half.
extern "C" __global__ void __launch_bounds__(BLOCK)
count_errors(const u32* __restrict__ best, const u32* __restrict__ sent, const u32* __restrict__ information, int count,
             u32* __restrict__ errors) {
  const u64 word = thread_number();
  if (word >= (u64)count) return;
  u32 sum = 0;
  for (int j = 0; j < WORDS; j++) {
    const u32 unsent = LENGTH < N && j == LENGTH / 32 ? 1u << LENGTH % 32 : 0;
    const u32 wrong = (best[word * WORDS + j] ^ sent[word * WORDS + j]) & ~unsent;
    sum += __popc(wrong) + ((u32)__popc(wrong & information[j]) << 16);
  }
  errors[word] = sum;
}
