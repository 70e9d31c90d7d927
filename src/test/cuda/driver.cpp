// The driver calls that the back end makes, with the limits and context rules of CUDA's documentation. A handle is a pointer
// to the object that it names.
#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <map>
#include <mutex>
#include <set>
#include <vector>

#include "machine.h"

namespace {
enum {
  SUCCESS = 0, INVALID_VALUE = 1, OUT_OF_MEMORY = 2, NOT_INITIALIZED = 3, NO_DEVICE = 100, INVALID_DEVICE = 101,
  INVALID_IMAGE = 200, INVALID_CONTEXT = 201, INVALID_HANDLE = 400, NOT_FOUND = 500, ILLEGAL_ADDRESS = 700, LAUNCH_FAILED = 719
};
constexpr int MAX_DEVICES = 8;
constexpr size_t GAP = 256;

struct Context;
struct Stream {
  Context* context;
  std::vector<std::function<void()>> pending;
};
struct Module;
struct Function {
  Module* module;
  const KernelEntry* entry;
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
};

std::recursive_mutex big_lock;
bool initialised;
int sticky_error;
long launches;
Context contexts[MAX_DEVICES];
Ranges pinned;
Context* executing;
thread_local Context* current;
// The last few allocations that kernels touched; most accesses hit one of them.
std::pair<uintptr_t, size_t> recent[16];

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
  memset(memory, 0xff, bytes);
  ranges[reinterpret_cast<uintptr_t>(memory)] = bytes;
  return reinterpret_cast<uintptr_t>(memory);
}

int release(Ranges& ranges, uintptr_t address) {
  for (Stream* stream : current->streams) drain(stream);
  if (!ranges.erase(address)) return INVALID_VALUE;
  free(reinterpret_cast<void*>(address));
  return SUCCESS;
}

// A context that has failed cannot free anything, so only a healthy process must end with nothing held.
struct LeakCheck {
  ~LeakCheck() {
    size_t held = pinned.size();
    for (Context& context : contexts) held += context.memory.size() + context.streams.size() + context.modules.size();
    if (held > 0 && !sticky_error) {
      fprintf(stderr, "stand-in: %zu allocations, streams or modules were never freed\n", held);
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

int cuDeviceGetCount(int* count) { LOCKED; *count = device_count(); return SUCCESS; }
int cuDeviceGet(int* device, int ordinal) { ON_DEVICE(ordinal); *device = ordinal; return SUCCESS; }
int cuDeviceGetName(char* name, int length, int device) { ON_DEVICE(device); snprintf(name, length, "stand-in, not a GPU"); return SUCCESS; }
int cuDeviceTotalMem_v2(size_t* bytes, int device) { ON_DEVICE(device); *bytes = device_memory(); return SUCCESS; }
int cuDevicePrimaryCtxRetain(Context** context, int device) { ON_DEVICE(device); *context = &contexts[device]; return SUCCESS; }
int cuCtxSetCurrent(Context* context) { LOCKED; current = context; return SUCCESS; }

int cuDeviceGetAttribute(int* value, int attribute, int device) {
  ON_DEVICE(device);
  const std::map<int, int> known = {{16, 2}, {75, 8}, {76, 9}};  // Multiprocessors, and compute capability.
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
  *address = allocate(current->memory, bytes);
  return SUCCESS;
}

int cuMemFree_v2(uintptr_t address) {
  IN_CONTEXT;
  if (current->memory.count(address)) current->used -= current->memory[address];
  return release(current->memory, address);
}

int cuMemAllocHost_v2(uintptr_t* address, size_t bytes) { IN_CONTEXT; *address = allocate(pinned, bytes); return SUCCESS; }
int cuMemFreeHost(uintptr_t address) { IN_CONTEXT; return release(pinned, address); }

// Stricter than CUDA, which would quietly make a copy from pageable memory synchronous.
static int copy(uintptr_t to, uintptr_t from, size_t bytes, bool to_device, Stream* stream) {
  IN_CONTEXT;
  if (!find(current->memory, to_device ? to : from, bytes) || !find(pinned, to_device ? from : to, bytes)) return INVALID_VALUE;
  return enqueue(stream, [=] { memcpy(reinterpret_cast<void*>(to), reinterpret_cast<void*>(from), bytes); });
}

int cuMemcpyHtoDAsync_v2(uintptr_t to, uintptr_t from, size_t bytes, Stream* stream) { return copy(to, from, bytes, true, stream); }
int cuMemcpyDtoHAsync_v2(uintptr_t to, uintptr_t from, size_t bytes, Stream* stream) { return copy(to, from, bytes, false, stream); }

int cuStreamCreate(Stream** stream, unsigned) {
  IN_CONTEXT;
  current->streams.insert(*stream = new Stream{current, {}});
  return SUCCESS;
}

int cuStreamSynchronize(Stream* stream) {
  IN_CONTEXT;
  if (!current->streams.count(stream)) return INVALID_HANDLE;
  drain(stream);
  return sticky_error;
}

int cuStreamDestroy_v2(Stream* stream) {
  IN_CONTEXT;
  if (!current->streams.erase(stream)) return INVALID_HANDLE;
  drain(stream);
  delete stream;
  return SUCCESS;
}

// An image from the stand-in NVRTC is a length, then a shared library.
int cuModuleLoadData(Module** module, const char* image) {
  IN_CONTEXT;
  size_t length;
  memcpy(&length, image, sizeof length);
  if (memcmp(image + sizeof length, "\177ELF", 4) != 0) return INVALID_IMAGE;
  int file = memfd_create("kernels", 0);
  if (write(file, image + sizeof length, length) != (ssize_t)length) return INVALID_IMAGE;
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
  *function = &(module->functions[name] = {module, entry});
  return SUCCESS;
}

int cuOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, Function*, int, size_t) { IN_CONTEXT; *blocks = 3; return SUCCESS; }

int cuLaunchKernel(Function* function, unsigned gx, unsigned gy, unsigned gz, unsigned bx, unsigned by, unsigned bz,
                   unsigned shared, Stream* stream, void** arguments, void** extra) {
  IN_CONTEXT;
  if (function->module->context != current) return INVALID_HANDLE;
  if (gx == 0 || gx > 0x7fffffff || bx == 0 || bx > 1024) return INVALID_VALUE;
  if (gy * gz * by * bz != 1 || bx % 32 != 0 || shared != 0 || extra) return INVALID_VALUE;  // Legal, but not modelled.
  // Arguments are copied at the launch, as on a GPU.
  const KernelEntry& entry = *function->entry;
  std::vector<uint64_t> values(entry.count);
  for (int i = 0; i < entry.count; i++) {
    memcpy(&values[i], arguments[i], entry.sizes[i]);
    if (entry.pointers[i] && !find(current->memory, values[i], 1)) fault("argument " + std::to_string(i) + " is not a device pointer");
  }
  return enqueue(stream, [=]() mutable {
    if (++launches > setting("STANDIN_LOSE_AFTER", 1L << 60)) {
      sticky_error = LAUNCH_FAILED;
      return;
    }
    std::vector<void*> pointers;
    for (uint64_t& value : values) pointers.push_back(&value);
    run_grid(entry, pointers.data(), gx, bx, function->module->start, function->module->end);
  });
}
}
