// Runs the stand-in's GPU threads as fibres, which take turns on one host thread. Each runs until its next barrier, in
// a new random order every time, so a missing barrier reads stale data. The compiler reports every memory access of a
// kernel here, to be checked against what a GPU could reach.
#include <algorithm>
#include <numeric>
#include <random>
#include <unordered_map>
#include <vector>

#include "machine.h"

Dim threadIdx, blockIdx, blockDim, gridDim;

// Saves the callee-saved registers of x86-64, and switches stacks.
extern "C" void standin_switch(void** from, void* to);
asm(R"(
  .text
  .globl standin_switch
standin_switch:
  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
  mov %rsp, (%rdi)
  mov %rsi, %rsp
  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
  ret
)");

namespace {
constexpr size_t STACK = 32 << 10;
constexpr unsigned MAX_THREADS = 1024;

enum State { READY, AT_BLOCK, AT_WARP, DONE };
struct Fibre {
  void* stack;
  State state;
  unsigned long long value;
};

alignas(16) char stacks[MAX_THREADS][STACK];
Fibre fibres[MAX_THREADS];
unsigned long long exchanged[MAX_THREADS];
int any_value;
bool aborted;
long accesses;
void* scheduler;
const KernelEntry* running;
void** running_arguments;
uintptr_t image_start, image_stop;

void wait(State state, unsigned long long value) {
  Fibre& self = fibres[threadIdx.x];
  self.state = state;
  self.value = value;
  standin_switch(&self.stack, scheduler);
}

void start() {
  running->invoke(running_arguments);
  wait(DONE, 0);
}

void abort_kernel(const std::string& what) {
  fault(what + " in block " + std::to_string(blockIdx.x) + ", thread " + std::to_string(threadIdx.x));
  aborted = true;
  wait(DONE, 0);
}

bool all_in(unsigned from, unsigned to, State state, bool or_done) {
  return std::all_of(fibres + from, fibres + to, [=](Fibre& f) { return f.state == state || (or_done && f.state == DONE); });
}

// Lets one warp run as far as it can, so that it gets well ahead of the others.
void run_warp(unsigned first, std::minstd_rand& random) {
  unsigned order[32];
  std::iota(order, order + 32, first);
  while (!aborted) {
    std::shuffle(order, order + 32, random);
    for (unsigned thread : order) {
      threadIdx.x = thread;
      if (fibres[thread].state == READY && !aborted) standin_switch(&scheduler, fibres[thread].stack);
    }
    if (!all_in(first, first + 32, AT_WARP, false)) return;
    for (unsigned thread : order) {
      exchanged[thread] = fibres[thread].value;
      fibres[thread].state = READY;
    }
  }
}

void run_block(unsigned threads, std::minstd_rand& random) {
  for (unsigned thread = 0; thread < threads; thread++) {
    void** top = reinterpret_cast<void**>(stacks[thread] + STACK) - 2;
    *top = reinterpret_cast<void*>(start);
    fibres[thread] = {top - 6, READY, 0};
  }
  std::vector<unsigned> warps(threads / 32);
  std::iota(warps.begin(), warps.end(), 0);
  while (!aborted && !all_in(0, threads, DONE, false)) {
    std::shuffle(warps.begin(), warps.end(), random);
    for (unsigned warp : warps) run_warp(32 * warp, random);
    if (!aborted && !all_in(0, threads, AT_BLOCK, true)) {
      fault("deadlock: the lanes of a warp do not all reach a warp operation");
      aborted = true;
    }
    any_value = std::any_of(fibres, fibres + threads, [](Fibre& f) { return f.value != 0; });
    for (unsigned thread = 0; thread < threads; thread++) {
      if (fibres[thread].state == AT_BLOCK) fibres[thread].state = READY;
    }
  }
}

bool within(uintptr_t address, const void* start, size_t size) { return address - reinterpret_cast<uintptr_t>(start) < size; }

// The cache is taken to keep whatever one launch touches, so a byte counts once as read and once as written. The key
// has the address of a 64-byte line and whether it is written, and the value has a bit for each of its bytes.
const bool counts_traffic = setting("STANDIN_TRAFFIC", 0);
std::unordered_map<uintptr_t, uint64_t> touched;

void touch(uintptr_t address, size_t bytes, bool written) {
  for (uintptr_t byte = address; byte < address + bytes; byte++) touched[byte / 64 * 2 + written] |= 1ull << byte % 64;
}

void check(uintptr_t address, size_t bytes, size_t alignment, bool written) {
  if (within(address, stacks[threadIdx.x], STACK)) return;
  for (const Dim* index : {&threadIdx, &blockIdx, &blockDim, &gridDim}) {
    if (within(address, index, sizeof(Dim))) return;
  }
  accesses++;
  if (address >= image_start && address + bytes <= image_stop) return;
  if (!on_device(address, bytes)) abort_kernel("access outside device memory");
  if (address % alignment != 0) abort_kernel("misaligned access");
  if (counts_traffic) touch(address, bytes, written);
}
}  // namespace

long run_grid(const KernelEntry& kernel, void** arguments, unsigned blocks, unsigned threads, uintptr_t image, uintptr_t image_end) {
  static std::minstd_rand random(setting("STANDIN_SEED", 1));
  running = &kernel;
  running_arguments = arguments;
  image_start = image;
  image_stop = image_end;
  aborted = false;
  accesses = 0;
  gridDim = {blocks, 1, 1};
  blockDim = {threads, 1, 1};
  std::vector<unsigned> order(blocks);
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), random);
  for (unsigned block : order) {
    blockIdx = {block, 0, 0};
    run_block(threads, random);
  }
  for (const auto& [_, bytes] : touched) count_traffic(__builtin_popcountll(bytes));
  touched.clear();
  return accesses;
}

extern "C" {
int standin_block_barrier(int value) {
  wait(AT_BLOCK, value != 0);
  return any_value;
}

const unsigned long long* standin_warp_exchange(unsigned mask, unsigned long long value) {
  if (mask != 0xffffffffu) abort_kernel("the stand-in knows only full warp masks");
  wait(AT_WARP, value);
  return exchanged + threadIdx.x / 32 * 32;
}

#define CHECKED(bytes)                                                              \
  void __asan_load##bytes##_noabort(uintptr_t address) { check(address, bytes, bytes, false); } \
  void __asan_store##bytes##_noabort(uintptr_t address) { check(address, bytes, bytes, true); }
CHECKED(1) CHECKED(2) CHECKED(4) CHECKED(8) CHECKED(16)
void __asan_loadN_noabort(uintptr_t address, size_t bytes) { check(address, bytes, 1, false); }
void __asan_storeN_noabort(uintptr_t address, size_t bytes) { check(address, bytes, 1, true); }
void __asan_handle_no_return() {}
void __ubsan_handle_out_of_bounds(void*, void*) { abort_kernel("array index out of bounds"); }
}
