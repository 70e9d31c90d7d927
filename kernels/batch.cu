// A batch of words: the channel, and the best decision for each word. CpuBatch.java is its twin. The host also defines:
//   MESSAGE, SENT, SHORTENED   the bits in the user's message, those that are sent, and those that shortening has fixed
//   CRC_BITS                   the bits of the CRC, each of which has a packed word as its check
//   DISTANCE                   a lower bound on the distance, less 1 if an overall parity bit is not sent
#include "channel.cuh"

// A word's flags: its decision is a codeword, and it has had a candidate.
#define CODEWORD 1
#define TRIED 2
// The verdicts of TaipalePursley.java.
#define NO_CODEWORD 0
#define PROVEN 1
#define UNPROVEN 2
// The bits of infinity. Discrepancies order as their bits do.
#define NO_RIVAL 0x7f800000u

// Fills in the columns that are not sent, one thread to a word, as Code.erase does. They are listed with the shortened ones first.
extern "C" __global__ void __launch_bounds__(BLOCK)
erase(float* __restrict__ llr, int count, const int* __restrict__ hidden) {
  const u64 word = thread_number();
  if (word >= (u64)count) return;
  for (int j = 0; j < LENGTH - SENT; j++) llr[word * N + hidden[j]] = j < SHORTENED ? 1e30f : 0.0f;
#if LENGTH < N
  bool odd = false;
  for (int i = 0; i < N - 1; i++) odd ^= llr[word * N + i] < 0.0f;
  llr[word * N + N - 1] = odd ? -1e-30f : 1e-30f;
#endif
}

// Whether the word that differs from `hard` by these flips, or by none, passes the CRC.
__device__ inline bool passes(const u32* __restrict__ crc, const u32* hard, const u32* flips) {
  u32 failed = 0;
#pragma unroll 1
  for (int row = 0; row < CRC_BITS; row++) {
    u32 sum = 0;
    for (int j = 0; j < WORDS; j++) sum ^= (hard[j] ^ (flips ? flips[j] : 0)) & crc[row * WORDS + j];
    failed |= __popc(sum) & 1;
  }
  return !failed;
}

// Starts a batch, one warp to a word: the hard decision, and whether that is a codeword.
extern "C" __global__ void __launch_bounds__(BLOCK)
start(const uint2* __restrict__ checks, const u32* __restrict__ crc, const float* __restrict__ llr, int count, u32* hard,
      unsigned char* __restrict__ zero_syndrome, u32* __restrict__ best, unsigned char* __restrict__ flags, float* __restrict__ discrepancy,
      int* __restrict__ iterations, int* __restrict__ agreements, u32* __restrict__ rival) {
  const u64 word = thread_number() / WARP;
  const int lane = threadIdx.x % WARP;
  if (word >= (u64)count) return;
  for (int i = lane; i < WORDS * WARP; i += WARP) {
    const u32 bits = __ballot_sync(FULL_MASK, i < N && llr[word * N + i] < 0.0f);
    if (lane == 0) best[word * WORDS + i / WARP] = hard[word * WORDS + i / WARP] = bits;
  }
  __syncwarp(FULL_MASK);
  u32 failed = lane == 0 && !passes(crc, hard + word * WORDS, nullptr);
  for (int row = lane; row < ROWS; row += WARP) failed |= parity(checks, row, hard + word * WORDS);
  failed = __ballot_sync(FULL_MASK, failed);
  if (lane == 0) {
    zero_syndrome[word] = !failed;
    flags[word] = failed ? 0 : CODEWORD;
    iterations[word] = agreements[word] = 0;
    discrepancy[word] = 0.0f;
    rival[word] = NO_RIVAL;
  }
}

// For runs on another graph than the code's matrix, one thread to each: a word that fails the matrix is no codeword.
extern "C" __global__ void __launch_bounds__(BLOCK)
confirm(const uint2* __restrict__ checks, const u32* __restrict__ hard, const int* __restrict__ words, int rows, u32 each,
        const u32* __restrict__ flips, int* __restrict__ status) {
  const u64 pair = thread_number();
  if (pair >= (u64)rows * each || !(status[pair] & 1)) return;
  const u64 word = words[(u32)pair / each];
  u32 failed = 0;
#pragma unroll 1
  for (int row = 0; row < ROWS && !failed; row++) failed = parity(checks, row, hard + word * WORDS) ^ parity(checks, row, flips + pair * WORDS);
  status[pair] -= failed;
}

// The sum of |LLR| over the flips, in order of position.
__device__ inline float discrepancy_of(const u32* flips, const float* llr) {
  float discrepancy = 0;
  for (int j = 0; j < WORDS; j++) {
    for (u32 bits = flips[j]; bits != 0; bits &= bits - 1) discrepancy += fabsf(llr[32 * j + __ffs(bits) - 1]);
  }
  return discrepancy;
}

// Folds each row's candidates into its word's decision, one warp to a row. A status is twice the iterations, plus 1 for a codeword.
// This overwrites it with the bits of the discrepancy, or with -1 for no codeword.
extern "C" __global__ void __launch_bounds__(BLOCK, 8)
fold(const u32* __restrict__ crc, const float* __restrict__ llr, const u32* __restrict__ hard, const int* __restrict__ words, int rows,
     u32 each, const u32* __restrict__ flips, int* status, u32* best, unsigned char* flags, float* discrepancy, int* iterations,
     int* agreements, u32* rival) {
  const u64 row = thread_number() / WARP;
  const int lane = threadIdx.x % WARP;
  if (row >= (u64)rows) return;
  const u64 word = words[row];
  const int old_flags = flags[word] & TRIED ? flags[word] : 0;
  const float old_discrepancy = old_flags & CODEWORD ? discrepancy[word] : 0.0f;
  // The largest key is the likeliest codeword, and the earliest among equals. Zero means none.
  u64 key = 0;
  int spent = 0;
  for (u32 j = lane; j < each; j += WARP) {
    const u64 pair = row * each + j;
    const int outcome = status[pair];
    spent += outcome >> 1;
    status[pair] = -1;
    if (outcome & 1 && passes(crc, hard + word * WORDS, flips + pair * WORDS)) {
      status[pair] = __float_as_uint(discrepancy_of(flips + pair * WORDS, llr + word * N));
      const u64 mine = ~((u64)status[pair] << 32 | j);
      key = mine > key ? mine : key;
    }
  }
  __syncwarp(FULL_MASK);  // Every lane has read the old state before lane 0 replaces it.
  key = warp_max(key);
  spent = warp_sum(spent);
  const float new_discrepancy = __uint_as_float((u32)(~key >> 32));
  const bool better = key != 0 && (!(old_flags & CODEWORD) || new_discrepancy < old_discrepancy);
  if (better || !(old_flags & TRIED)) {
    const u64 pair = row * each + (better ? (u32)~key : 0);
    for (int j = lane; j < WORDS; j += WARP) best[word * WORDS + j] = hard[word * WORDS + j] ^ flips[pair * WORDS + j];
  }
  __syncwarp(FULL_MASK);  // The decision is whole.
  int agreeing = 0;
  u32 least = better && old_flags & CODEWORD ? __float_as_uint(old_discrepancy) : NO_RIVAL;
  for (u32 j = lane; key != 0 && j < each; j += WARP) {
    const u64 pair = row * each + j;
    const u32 other = status[pair];
    bool same = other != ~0u;
    for (int i = 0; same && i < WORDS; i++) same = (hard[word * WORDS + i] ^ flips[pair * WORDS + i]) == best[word * WORDS + i];
    agreeing += same;
    least = !same && other < least ? other : least;
  }
  agreeing = warp_sum(agreeing);
  least = ~(u32)warp_max(~least);
  if (lane == 0) {
    agreements[word] = agreeing + (better ? 0 : agreements[word]);
    if (least < rival[word]) rival[word] = least;
    if (better) discrepancy[word] = new_discrepancy;
    flags[word] = old_flags | TRIED | (better ? CODEWORD : 0);
    iterations[word] += spent;
  }
}

// Draws random permutations as Shuffle.java does, one thread to a row. The row first holds the place that each step
// drew. A step's number is then found by following that place back through the swaps before it.
extern "C" __global__ void __launch_bounds__(BLOCK)
shuffle(const int* __restrict__ words, int rows, u32 each, u32 group, u64 key, u64 first, u32* __restrict__ lists) {
  const u64 row = thread_number();
  if (row >= (u64)rows) return;
  u32* list = lists + row * each;
  uint4 r = {};
  for (u32 j = 0; j < each; j++) {
    if (j % 4 == 0) r = philox(key, j / 4, SELECTION_STREAM, first + words[row]);
    const u32 bits = j % 4 == 0 ? r.x : j % 4 == 1 ? r.y : j % 4 == 2 ? r.z : r.w;
    list[j] = j + (u32)((u64)bits * (group - j) >> 32);
  }
  for (int j = each - 1; j > 0; j--) {
    u32 place = list[j];
    for (int before = j - 1; before >= 0; before--) place = list[before] == place ? before : place;
    list[j] = place;
  }
}

// The test of TaipalePursley.java, one thread to a row.
extern "C" __global__ void __launch_bounds__(BLOCK)
certify(const float* __restrict__ llr, const u32* __restrict__ hard, const u32* __restrict__ best, const unsigned char* __restrict__ flags,
        const int* __restrict__ words, int rows, unsigned char* __restrict__ verdicts, u32* __restrict__ bits) {
  const u64 row = thread_number();
  if (row >= (u64)rows) return;
  const u64 word = words[row];
  for (int j = 0; j < WORDS; j++) bits[row * WORDS + j] = best[word * WORDS + j];
  verdicts[row] = flags[word] & CODEWORD ? UNPROVEN : NO_CODEWORD;
  if (!(flags[word] & CODEWORD)) return;
  const auto flipped = [&](int i) { return (hard[word * WORDS + i / 32] ^ best[word * WORDS + i / 32]) >> i % 32 & 1; };
  double discrepancy = 0, bound = 0;
  int needed = DISTANCE;
#pragma unroll 1
  for (int i = 0; i < LENGTH; i++) {
    if (flipped(i)) discrepancy += fabsf(llr[word * N + i]), needed--;
  }
  discrepancy *= 1 + 1e-9;
  // Keys order by magnitude, then by position, so each pass takes the least key above the last.
  for (u64 floor = 0; needed > 0; needed--) {
    u64 least = ~0ull;
#pragma unroll 1
    for (int i = 0; i < LENGTH; i++) {
      const u64 key = (u64)__float_as_uint(fabsf(llr[word * N + i])) << 32 | i;
      least = !flipped(i) && key >= floor && key < least ? key : least;
    }
    const double magnitude = __uint_as_float((u32)(least >> 32));
    if (discrepancy < bound + needed * magnitude) {
      verdicts[row] = PROVEN;
      return;
    }
    bound += magnitude;
    floor = least + 1;
  }
}

// Copies the listed words together, one thread to a value.
extern "C" __global__ void __launch_bounds__(BLOCK)
gather(const float* __restrict__ llr, const int* __restrict__ words, int rows, float* __restrict__ out) {
  const u64 at = thread_number();
  if (at < (u64)rows * N) out[at] = llr[(u64)words[at / N] * N + at % N];
}

// For each word, its wrong bits in the low half and its wrong information bits in the high half.
extern "C" __global__ void __launch_bounds__(BLOCK)
count_errors(const u32* __restrict__ best, const u32* __restrict__ sent, const u32* __restrict__ counted,
             const u32* __restrict__ information, int count, u32* __restrict__ errors) {
  const u64 word = thread_number();
  if (word >= (u64)count) return;
  u32 sum = 0;
  for (int j = 0; j < WORDS; j++) {
    const u32 wrong = best[word * WORDS + j] ^ sent[word * WORDS + j];
    sum += __popc(wrong & counted[j]) + ((u32)__popc(wrong & information[j]) << 16);
  }
  errors[word] = sum;
}
