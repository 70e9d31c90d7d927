// The stand-in for NVRTC, CUDA's run-time compiler. It compiles a program with g++ into a shared library whose memory
// accesses all call the stand-in's checker. STANDIN_HOME names the folder with device.h and the stand-in driver. The
// macro MAJOR is the version of CUDA that it plays.
#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>

namespace {
enum { SUCCESS = 0, COMPILATION = 6 };
struct Program {
  std::map<std::string, std::string> files;
  std::string log, image;
  bool ptx;
};

std::string read(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

// Writes the source of each kernel's KernelEntry. A kernel's name starts the line after its launch bounds.
std::string entries(const Program& program) {
  std::string text = "extern char __ehdr_start, _end;\nextern \"C\" { const char* standin_extent[] = {&__ehdr_start, &_end}; }\n";
  for (const auto& [_, source] : program.files) {
    for (size_t at = 0; (at = source.find("__global__", at)) != std::string::npos;) {
      const size_t open = source.find('(', at);
      at = source.find('\n', at) + 1;
      const std::string bounds = source.substr(open, at - open);
      const std::string name = source.substr(at, source.find('(', at) - at);
      text += "extern \"C\" { KernelEntry entry_" + name + " = Entry<" + name + ">::bounded" + bounds + "; }\n";
    }
  }
  return text;
}
// Static shared memory is a kernel's local statics, and has 48 KB on every architecture.
const char* const LIMIT_SHARED_MEMORY =
    " && nm -S -t d -C main.o | awk '$3 == \"b\" { sub(/::.*/, \"\", $4); sum[$4] += $2 }"
    " END { for (k in sum) if (sum[k] > 49152) { print k \" uses too much shared data\"; exit 1 } }' >>log";
#if MAJOR == 12
constexpr int ARCHITECTURES[] = {50, 75, 80, 86, 89, 90};
#else
constexpr int ARCHITECTURES[] = {75, 80, 86, 89, 90, 120};
#endif
}  // namespace

extern "C" {
// No real release has this number, so cached kernels cannot be mistaken for real ones.
int nvrtcVersion(int* major, int* minor) { *major = MAJOR; *minor = 999; return SUCCESS; }
int nvrtcGetNumSupportedArchs(int* count) { *count = std::size(ARCHITECTURES); return SUCCESS; }
int nvrtcGetSupportedArchs(int* architectures) { memcpy(architectures, ARCHITECTURES, sizeof ARCHITECTURES); return SUCCESS; }
int nvrtcDestroyProgram(Program** program) { delete *program; return SUCCESS; }
int nvrtcGetProgramLogSize(Program* program, size_t* size) { *size = program->log.size() + 1; return SUCCESS; }
int nvrtcGetProgramLog(Program* program, char* log) { strcpy(log, program->log.c_str()); return SUCCESS; }
int nvrtcGetCUBINSize(Program* program, size_t* size) { *size = program->ptx ? 0 : program->image.size() + 1; return SUCCESS; }
int nvrtcGetCUBIN(Program* program, char* image) { if (!program->ptx) strcpy(image, program->image.c_str()); return SUCCESS; }
int nvrtcGetPTXSize(Program* program, size_t* size) { *size = program->image.size() + 1; return SUCCESS; }
int nvrtcGetPTX(Program* program, char* text) { strcpy(text, program->image.c_str()); return SUCCESS; }

int nvrtcCreateProgram(Program** program, const char* source, const char*, int headers, const char** contents, const char** names) {
  *program = new Program{{{"main.cu", source}}, "", "", false};
  for (int i = 0; i < headers; i++) (*program)->files[names[i]] = contents[i];
  return SUCCESS;
}

int nvrtcCompileProgram(Program* program, int count, const char** options) {
  std::string folder = std::filesystem::temp_directory_path() / "standin-XXXXXX";
  if (!mkdtemp(folder.data())) return COMPILATION;
  for (const auto& [name, source] : program->files) std::ofstream(folder + "/" + name) << source;
  std::ofstream(folder + "/main.cu", std::ios::app) << entries(*program);
  // As on a GPU, arithmetic is fused unless the options forbid it.
  std::string flags = " -ffp-contract=fast", target;
  for (int i = 0; i < count; i++) {
    if (strncmp(options[i], "--gpu-architecture=", 19) == 0) target = options[i] + 19;
    if (strncmp(options[i], "-D", 2) == 0) flags += std::string(" '") + options[i] + "'";
    if (strcmp(options[i], "--fmad=false") == 0) flags += " -ffp-contract=off";
  }
  const std::string command =
      "cd '" + folder + "' && g++ -std=c++20 -O1 -march=native -fno-strict-aliasing -fPIC -c -x c++ main.cu" + flags +
      " -include \"$STANDIN_HOME/device.h\" -fsanitize=kernel-address,bounds-strict"
      " --param asan-instrumentation-with-call-threshold=0 --param asan-stack=0 --param asan-globals=0 -fno-gnu-unique 2>log" +
      LIMIT_SHARED_MEMORY +
      " && g++ -shared -Wl,-Bsymbolic main.o \"$STANDIN_HOME/libcuda.so.1\" -o main.so 2>>log";
  const bool built = system(command.c_str()) == 0;
  program->log = read(folder + "/log");
  // An image is text: its target and the compiler's version, then the library, at two letters to a byte.
  program->ptx = target.starts_with("compute_");
  program->image = target + " " + std::to_string(MAJOR) + "\n";
  for (unsigned char byte : read(folder + "/main.so")) program->image += {char('a' + byte / 16), char('a' + byte % 16)};
  std::filesystem::remove_all(folder);
  return built ? SUCCESS : COMPILATION;
}
}
