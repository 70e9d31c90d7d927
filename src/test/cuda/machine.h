// What the stand-in's driver, cuBLAS and thread scheduler share.
#pragma once
#include <cstdint>
#include <functional>
#include <string>

#include "standin.h"

// Reports a misuse that real hardware would punish less plainly, and makes every later call fail.
void fault(const std::string& what);
long setting(const char* name, long otherwise);

// Whether a range lies within one live allocation of the device whose work is running.
bool on_device(uintptr_t address, size_t bytes);

// Counts bytes that a kernel moves between device memory and the chip.
void count_traffic(size_t bytes);

// The calling thread's context, or null.
const void* current_context();

// Defers work until the stream is synchronised. Returns a CUDA result code.
int enqueue(void* stream, std::function<void()> work);

// Runs every block of a grid. The kernel's static shared memory lies in `image`. Returns the number of its accesses to
// shared and global memory.
long run_grid(const KernelEntry& kernel, void** arguments, unsigned blocks, unsigned threads, uintptr_t image, uintptr_t image_end);
