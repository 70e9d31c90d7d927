// The stand-in for the CUDA driver. It has the calls that the back end makes, with the limits and context rules of
// CUDA's documentation. A handle is a pointer to the object that it names.
#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstring>
#include <map>
#include <mutex>
#include <random>
#include <set>
#include <thread>
#include <utility>
#include <vector>

#include "machine.h"

namespace {
enum {
  SUCCESS = 0, INVALID_VALUE = 1, OUT_OF_MEMORY = 2, NOT_INITIALIZED = 3, DEVICE_UNAVAILABLE = 46, NO_DEVICE = 100,
  INVALID_DEVICE = 101, INVALID_IMAGE = 200, INVALID_CONTEXT = 201, NO_BINARY_FOR_GPU = 209, UNSUPPORTED_PTX_VERSION = 222,
  INVALID_HANDLE = 400, NOT_FOUND = 500, NOT_READY = 600, ILLEGAL_ADDRESS = 700, LAUNCH_OUT_OF_RESOURCES = 701,
  LAUNCH_TIMEOUT = 702, LAUNCH_FAILED = 719
};
constexpr int MULTIPROCESSORS = 2;
constexpr int WATCHDOG_SECONDS = 2;
// The version of the PTX that the stand-in NVRTC 12 writes. An older driver cannot translate it.
constexpr int COMPILER_VERSION = 12090;
constexpr unsigned BLOCKING_SYNC = 1;
constexpr int MAX_DEVICES = 8;
constexpr size_t GAP = 256;

using Time = std::chrono::steady_clock::time_point;
struct Context;
struct Stream {
  Context* context;
  std::vector<std::function<void()>> pending;
  // These serve STANDIN_INSTANT, which skips kernels: the time when the last kernel would end, and its name, which is
  // kept until something is copied to the host.
  Time busy_until;
  std::string skipped;
};
struct Module;
struct Function {
  Module* module;
  const KernelEntry* entry;
  std::string name;
};
struct Event {
  Context* context;
  bool blocking;
  Stream* stream;
  bool reached;
  Time time;
};
struct Module {
  Context* context;
  void* library;
  int file;
  uintptr_t start, end;
  std::map<std::string, Function> functions;
};
using Ranges = std::map<uintptr_t, size_t>;
struct Context {
  Ranges memory;
  size_t used;
  std::set<Stream*> streams;
  std::set<Module*> modules;
  std::set<Event*> events;
  bool opened;
  Time busy_until;
};

std::recursive_mutex big_lock;
bool initialised;
int sticky_error;
size_t launches, waits, spins, bytes_up, bytes_down, traffic, most_memory;
Context contexts[MAX_DEVICES];
Ranges pinned;
Context* executing;
thread_local Context* current;
// The last few allocations that kernels touched; most accesses hit one of them.
std::pair<uintptr_t, size_t> recent[16];

const bool instant = setting("STANDIN_INSTANT", 0);

int driver_version() { return setting("STANDIN_DRIVER", COMPILER_VERSION); }
int architecture(int device) { return setting(("STANDIN_ARCH" + std::to_string(device)).c_str(), setting("STANDIN_ARCH", 89)); }
int device_count() { return setting("STANDIN_DEVICES", 1); }
size_t device_memory() { return setting("STANDIN_MEMORY_MB", 64) << 20; }

const Ranges::value_type* find(const Ranges& ranges, uintptr_t address, size_t bytes) {
  auto after = ranges.upper_bound(address);
  if (after == ranges.begin()) return nullptr;
  --after;
  return address + bytes <= after->first + after->second ? &*after : nullptr;
}

void drain(Stream* stream) {
  executing = stream->context;
  std::fill(std::begin(recent), std::end(recent), std::pair<uintptr_t, size_t>());
  for (auto& work : stream->pending) {
    if (!sticky_error) work();
  }
  stream->pending.clear();
}

// Fresh memory holds NaN and -1, so that nothing can rely on zeros.
uintptr_t allocate(Ranges& ranges, size_t bytes) {
  void* memory = aligned_alloc(GAP, (bytes / GAP + 2) * GAP);
  if (!instant || &ranges == &pinned) memset(memory, instant ? 0 : 0xff, bytes);
  ranges[reinterpret_cast<uintptr_t>(memory)] = bytes;
  return reinterpret_cast<uintptr_t>(memory);
}

int release(Ranges& ranges, uintptr_t address) {
  for (Stream* stream : current->streams) drain(stream);
  if (!ranges.erase(address)) return INVALID_VALUE;
  free(reinterpret_cast<void*>(address));
  return SUCCESS;
}

// What the host gets from two skipped kernels, so that it has its usual work: no decision is proven, and the words are
// noisy copies of the zero codeword, at 3 dB for rate 1/2.
void imitate(const std::string& kernel, char* to, size_t bytes) {
  constexpr int UNPROVEN = 2;
  if (kernel == "certify") memset(to, UNPROVEN, bytes);
  if (kernel != "gather") return;
  static std::minstd_rand random;
  static const std::vector<float> llrs = [] {
    std::vector<float> values(1 << 22);
    for (float& value : values) value = std::normal_distribution<float>(4, std::sqrt(8.f))(random);
    return values;
  }();
  memcpy(to, llrs.data() + random() % (llrs.size() - bytes / sizeof(float)), bytes);
}

// A context that has failed cannot free anything, so only a healthy process must end with nothing held.
struct LeakCheck {
  ~LeakCheck() {
    size_t held = pinned.size(), opened = 0;
    for (Context& context : contexts) {
      held += context.memory.size() + context.streams.size() + context.modules.size() + context.events.size();
      opened += context.opened;
    }
    if (FILE* report = getenv("STANDIN_REPORT") ? fopen(getenv("STANDIN_REPORT"), "w") : nullptr) {
      fprintf(report, R"({"contexts": %zu, "launches": %zu, "waits": %zu, "spins": %zu, "bytes_up": %zu, "bytes_down": %zu,)"
              R"( "traffic": %zu, "memory": %zu})", opened, launches, waits, spins, bytes_up, bytes_down, traffic, most_memory);
      fclose(report);
    }
    if (held > 0 && !sticky_error) {
      fprintf(stderr, "stand-in: %zu allocations, streams, events or modules were never freed\n", held);
      _exit(70);
    }
  }
} leak_check;
}  // namespace

#define LOCKED std::lock_guard<std::recursive_mutex> guard(big_lock); if (!initialised) return NOT_INITIALIZED
#define ON_DEVICE(device) LOCKED; if (device < 0 || device >= device_count()) return INVALID_DEVICE
#define IN_CONTEXT LOCKED; if (!current) return INVALID_CONTEXT; if (sticky_error) return sticky_error

long setting(const char* name, long otherwise) { return getenv(name) ? atol(getenv(name)) : otherwise; }

void fault(const std::string& what) {
  if (!sticky_error) fprintf(stderr, "stand-in: %s\n", what.c_str());
  sticky_error = ILLEGAL_ADDRESS;
}

bool on_device(uintptr_t address, size_t bytes) {
  for (auto& range : recent) {
    if (address >= range.first && address + bytes <= range.first + range.second) return true;
  }
  static unsigned next;
  const auto* range = find(executing->memory, address, bytes);
  if (range) recent[next++ % std::size(recent)] = *range;
  return range;
}

void count_traffic(size_t bytes) { traffic += bytes; }

const void* current_context() { return current; }

int enqueue(void* handle, std::function<void()> work) {
  IN_CONTEXT;
  Stream* stream = static_cast<Stream*>(handle);
  if (!current->streams.count(stream)) return INVALID_HANDLE;
  stream->pending.push_back(std::move(work));
  return SUCCESS;
}

extern "C" {
int cuInit(unsigned flags) {
  initialised = flags == 0 && device_count() > 0;
  return initialised ? SUCCESS : NO_DEVICE;
}

int cuDriverGetVersion(int* version) { *version = driver_version(); return SUCCESS; }
int cuDeviceGetCount(int* count) { LOCKED; *count = device_count(); return SUCCESS; }
int cuDeviceGet(int* device, int ordinal) { ON_DEVICE(ordinal); *device = ordinal; return SUCCESS; }
int cuDeviceGetName(char* name, int length, int device) { ON_DEVICE(device); snprintf(name, length, "stand-in, not a GPU"); return SUCCESS; }
int cuDeviceTotalMem_v2(size_t* bytes, int device) { ON_DEVICE(device); *bytes = device_memory(); return SUCCESS; }
int cuCtxGetCurrent(Context** context) { LOCKED; *context = current; return SUCCESS; }
int cuCtxGetDevice(int* device) { IN_CONTEXT; *device = current - contexts; return SUCCESS; }
int cuCtxSetCurrent(Context* context) { LOCKED; current = context; return SUCCESS; }

int cuDevicePrimaryCtxRetain(Context** context, int device) {
  ON_DEVICE(device);
  if (device == setting("STANDIN_BUSY", -1)) return DEVICE_UNAVAILABLE;
  (*context = &contexts[device])->opened = true;
  return SUCCESS;
}

int cuDevicePrimaryCtxGetState(int device, unsigned* flags, int* active) {
  ON_DEVICE(device);
  *flags = 0;
  *active = contexts[device].opened;
  return SUCCESS;
}

int cuDeviceGetAttribute(int* value, int attribute, int device) {
  ON_DEVICE(device);
  const int kilohertz = setting("STANDIN_WATCHDOG_KHZ", 0);
  // The clock, multiprocessors, watchdog and compute capability.
  const std::map<int, int> known = {{13, kilohertz ? kilohertz : 2'000'000}, {16, instant ? 128 : MULTIPROCESSORS}, {17, kilohertz != 0},
                                    {75, architecture(device) / 10}, {76, architecture(device) % 10}};
  if (!known.count(attribute)) return INVALID_VALUE;
  *value = known.at(attribute);
  return SUCCESS;
}

int cuMemGetInfo_v2(size_t* free, size_t* total) {
  IN_CONTEXT;
  *total = device_memory();
  *free = *total - current->used;
  return SUCCESS;
}

int cuMemAlloc_v2(uintptr_t* address, size_t bytes) {
  IN_CONTEXT;
  if (bytes == 0) return INVALID_VALUE;
  if (bytes > device_memory() - current->used || bytes > (size_t)setting("STANDIN_LARGEST_ALLOCATION", 1L << 40)) return OUT_OF_MEMORY;
  current->used += bytes;
  most_memory = std::max(most_memory, current->used);
  *address = allocate(current->memory, bytes);
  return SUCCESS;
}

int cuMemFree_v2(uintptr_t address) {
  IN_CONTEXT;
  if (current->memory.count(address)) current->used -= current->memory[address];
  return release(current->memory, address);
}

int cuMemAllocHost_v2(uintptr_t* address, size_t bytes) {
  IN_CONTEXT;
  if (bytes > (size_t)setting("STANDIN_LARGEST_PINNED", 1L << 40)) return OUT_OF_MEMORY;
  *address = allocate(pinned, bytes);
  return SUCCESS;
}
int cuMemFreeHost(uintptr_t address) { IN_CONTEXT; return release(pinned, address); }

// Stricter than CUDA, which would quietly make a copy from pageable memory synchronous.
static int copy(uintptr_t to, uintptr_t from, size_t bytes, bool to_device, Stream* stream) {
  IN_CONTEXT;
  if (!find(current->memory, to_device ? to : from, bytes) || !find(pinned, to_device ? from : to, bytes)) return INVALID_VALUE;
  (to_device ? bytes_up : bytes_down) += bytes;
  if (instant && !to_device) imitate(std::exchange(stream->skipped, ""), reinterpret_cast<char*>(to), bytes);
  // The few bytes that check whether a GPU or cuBLAS works are still copied.
  if (instant && bytes > 6 * sizeof(int)) return SUCCESS;
  return enqueue(stream, [=] { memcpy(reinterpret_cast<void*>(to), reinterpret_cast<void*>(from), bytes); });
}

int cuMemcpyHtoDAsync_v2(uintptr_t to, uintptr_t from, size_t bytes, Stream* stream) { return copy(to, from, bytes, true, stream); }
int cuMemcpyDtoHAsync_v2(uintptr_t to, uintptr_t from, size_t bytes, Stream* stream) { return copy(to, from, bytes, false, stream); }

int cuStreamCreate(Stream** stream, unsigned) {
  IN_CONTEXT;
  current->streams.insert(*stream = new Stream{current});
  return SUCCESS;
}

int cuStreamSynchronize(Stream* stream) {
  IN_CONTEXT;
  if (!current->streams.count(stream)) return INVALID_HANDLE;
  waits++;
  spins++;
  drain(stream);
  return sticky_error;
}

int cuEventCreate(Event** event, unsigned flags) {
  IN_CONTEXT;
  current->events.insert(*event = new Event{current, (flags & BLOCKING_SYNC) != 0});
  return SUCCESS;
}

int cuEventRecord(Event* event, Stream* stream) {
  IN_CONTEXT;
  if (!current->events.count(event)) return INVALID_HANDLE;
  event->stream = stream;
  event->reached = false;
  return enqueue(stream, [=] {
    event->reached = true;
    event->time = std::max(std::chrono::steady_clock::now(), stream->busy_until);
  });
}

static int reach(Event* event) {
  IN_CONTEXT;
  if (event->reached) return SUCCESS;
  waits++;
  spins += !event->blocking;
  drain(event->stream);
  return sticky_error;
}

int cuEventSynchronize(Event* event) {
  const int result = reach(event);
  std::this_thread::sleep_until(event->time);
  return result;
}

int cuEventElapsedTime(float* milliseconds, Event* start, Event* end) {
  IN_CONTEXT;
  if (!start->reached || !end->reached) return NOT_READY;
  *milliseconds = std::chrono::duration<float, std::milli>(end->time - start->time).count();
  return SUCCESS;
}

int cuEventDestroy_v2(Event* event) {
  IN_CONTEXT;
  if (!current->events.erase(event)) return INVALID_HANDLE;
  if (event->stream && !event->reached) drain(event->stream);
  delete event;
  return SUCCESS;
}

int cuStreamDestroy_v2(Stream* stream) {
  IN_CONTEXT;
  if (!current->streams.erase(stream)) return INVALID_HANDLE;
  drain(stream);
  delete stream;
  return SUCCESS;
}

// Machine code runs within its major architecture, on a driver of its major version; PTX runs on any later one, if the
// driver is as new as the compiler.
int cuModuleLoadData(Module** module, const char* image) {
  IN_CONTEXT;
  const int own = architecture(current - contexts);
  int target, major;
  if (sscanf(image, "sm_%d %d", &target, &major) == 2) {
    if (major > driver_version() / 1000) return INVALID_IMAGE;
    if (target / 10 != own / 10 || target > own) return NO_BINARY_FOR_GPU;
  } else if (sscanf(image, "compute_%d %d", &target, &major) == 2) {
    if (driver_version() < std::max(COMPILER_VERSION, 1000 * major)) return UNSUPPORTED_PTX_VERSION;
    if (target > own) return NO_BINARY_FOR_GPU;
  } else {
    return INVALID_IMAGE;
  }
  std::string bytes;
  for (const char* at = strchr(image, '\n') + 1; *at; at += 2) bytes += char(16 * (at[0] - 'a') + at[1] - 'a');
  int file = memfd_create("kernels", 0);
  if (write(file, bytes.data(), bytes.size()) != (ssize_t)bytes.size()) return INVALID_IMAGE;
  void* library = dlopen(("/proc/self/fd/" + std::to_string(file)).c_str(), RTLD_NOW);
  if (!library) {
    fprintf(stderr, "stand-in: %s\n", dlerror());
    return INVALID_IMAGE;
  }
  const uintptr_t* extent = static_cast<uintptr_t*>(dlsym(library, "standin_extent"));
  current->modules.insert(*module = new Module{current, library, file, extent[0], extent[1], {}});
  return SUCCESS;
}

int cuModuleUnload(Module* module) {
  IN_CONTEXT;
  if (!current->modules.erase(module)) return INVALID_HANDLE;
  for (Stream* stream : current->streams) drain(stream);
  dlclose(module->library);
  close(module->file);
  delete module;
  return SUCCESS;
}

int cuModuleGetFunction(Function** function, Module* module, const char* name) {
  IN_CONTEXT;
  if (!current->modules.count(module)) return INVALID_HANDLE;
  const auto* entry = static_cast<KernelEntry*>(dlsym(module->library, (std::string("entry_") + name).c_str()));
  if (!entry) return NOT_FOUND;
  *function = &(module->functions[name] = {module, entry, name});
  return SUCCESS;
}

int cuOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, Function*, int, size_t) { IN_CONTEXT; *blocks = 3; return SUCCESS; }

int cuLaunchKernel(Function* function, unsigned gx, unsigned gy, unsigned gz, unsigned bx, unsigned by, unsigned bz,
                   unsigned shared, Stream* stream, void** arguments, void** extra) {
  IN_CONTEXT;
  if (function->module->context != current) return INVALID_HANDLE;
  if (gx == 0 || gx > 0x7fffffff || bx == 0 || bx > 1024) return INVALID_VALUE;
  if (gy * gz * by * bz != 1 || bx % 32 != 0 || shared != 0 || extra) return INVALID_VALUE;  // Legal, but not modelled.
  // The compiler spends the registers that the launch bounds leave it, so a larger block would not fit.
  if (bx > function->entry->max_threads) return LAUNCH_OUT_OF_RESOURCES;
  // Arguments are copied at the launch, as on a GPU.
  const KernelEntry& entry = *function->entry;
  std::vector<uint64_t> values(entry.count);
  for (int i = 0; i < entry.count; i++) {
    memcpy(&values[i], arguments[i], entry.sizes[i]);
    if (entry.pointers[i] && !find(current->memory, values[i], 1)) fault("argument " + std::to_string(i) + " is not a device pointer");
  }
  // The kernel that checks whether a GPU works is run even where all others are skipped.
  const bool skipped = instant && function->name != "probe";
  if (skipped && current->streams.count(stream)) {
    static const std::chrono::microseconds each(setting("STANDIN_LAUNCH_MICROS", 0));
    stream->busy_until = current->busy_until = std::max(std::chrono::steady_clock::now(), current->busy_until) + each;
    stream->skipped = function->name;
  }
  return enqueue(stream, [=]() mutable {
    if (++launches > (size_t)setting("STANDIN_LOSE_AFTER", 1L << 60)) {
      sticky_error = LAUNCH_FAILED;
      return;
    }
    if (skipped) return;
    std::vector<void*> pointers;
    for (uint64_t& value : values) pointers.push_back(&value);
    const long cycles = run_grid(entry, pointers.data(), gx, bx, function->module->start, function->module->end) / std::min<long>(gx, MULTIPROCESSORS);
    if (cycles > WATCHDOG_SECONDS * 1000 * setting("STANDIN_WATCHDOG_KHZ", 1L << 40)) sticky_error = LAUNCH_TIMEOUT;
  });
}
}
