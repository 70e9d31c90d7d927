// Compiles a program with g++ into a shared library whose memory accesses all call the stand-in's checker. STANDIN_HOME names
// the folder with device.h and the stand-in driver.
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
};

std::string read(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

// A kernel's name starts the line after its launch bounds.
std::string entries(const Program& program) {
  std::string text = "extern char __ehdr_start, _end;\nextern \"C\" { const char* standin_extent[] = {&__ehdr_start, &_end}; }\n";
  for (const auto& [_, source] : program.files) {
    for (size_t at = 0; (at = source.find("__global__", at)) != std::string::npos;) {
      at = source.find('\n', at) + 1;
      const std::string name = source.substr(at, source.find('(', at) - at);
      text += "extern \"C\" { KernelEntry entry_" + name + " = Entry<" + name + ">::value; }\n";
    }
  }
  return text;
}
}  // namespace

extern "C" {
// No real release has this number, so cached kernels cannot be mistaken for real ones.
int nvrtcVersion(int* major, int* minor) { *major = 12; *minor = 999; return SUCCESS; }
int nvrtcGetNumSupportedArchs(int* count) { *count = 1; return SUCCESS; }
int nvrtcGetSupportedArchs(int* architectures) { *architectures = 89; return SUCCESS; }
int nvrtcDestroyProgram(Program** program) { delete *program; return SUCCESS; }
int nvrtcGetProgramLogSize(Program* program, size_t* size) { *size = program->log.size() + 1; return SUCCESS; }
int nvrtcGetProgramLog(Program* program, char* log) { strcpy(log, program->log.c_str()); return SUCCESS; }
int nvrtcGetCUBINSize(Program* program, size_t* size) { *size = program->image.size(); return SUCCESS; }
int nvrtcGetCUBIN(Program* program, char* image) { memcpy(image, program->image.data(), program->image.size()); return SUCCESS; }

int nvrtcCreateProgram(Program** program, const char* source, const char*, int headers, const char** contents, const char** names) {
  *program = new Program{{{"main.cu", source}}, "", ""};
  for (int i = 0; i < headers; i++) (*program)->files[names[i]] = contents[i];
  return SUCCESS;
}

int nvrtcCompileProgram(Program* program, int count, const char** options) {
  std::string folder = std::filesystem::temp_directory_path() / "standin-XXXXXX";
  if (!mkdtemp(folder.data())) return COMPILATION;
  for (const auto& [name, source] : program->files) std::ofstream(folder + "/" + name) << source;
  std::ofstream(folder + "/main.cu", std::ios::app) << entries(*program);
  // As on a GPU, arithmetic is fused unless the options forbid it.
  std::string flags = " -ffp-contract=fast";
  for (int i = 0; i < count; i++) {
    if (strncmp(options[i], "-D", 2) == 0) flags += std::string(" '") + options[i] + "'";
    if (strcmp(options[i], "--fmad=false") == 0) flags += " -ffp-contract=off";
  }
  const std::string command =
      "cd '" + folder + "' && g++ -std=c++20 -O1 -march=native -fno-strict-aliasing -fPIC -c -x c++ main.cu" + flags +
      " -include \"$STANDIN_HOME/device.h\" -fsanitize=kernel-address,bounds-strict"
      " --param asan-instrumentation-with-call-threshold=0 --param asan-stack=0 --param asan-globals=0 -fno-gnu-unique 2>log"
      " && g++ -shared -Wl,-Bsymbolic main.o \"$STANDIN_HOME/libcuda.so.1\" -o main.so 2>>log";
  const bool built = system(command.c_str()) == 0;
  program->log = read(folder + "/log");
  const std::string library = read(folder + "/main.so");
  const size_t length = library.size();
  program->image = std::string(reinterpret_cast<const char*>(&length), sizeof length) + library;
  std::filesystem::remove_all(folder);
  return built ? SUCCESS : COMPILATION;
}
}
