// g++ -std=c++17 -O2 examples/cpp/adapter.cpp -o adapter && whp check sample -- ./adapter
// These two kinds send only integers, so searching the line stands in for a JSON library.
#include <algorithm>
#include <iostream>
#include <iterator>
#include <random>
#include <sstream>
#include <string>
#include <vector>

static long field(const std::string& line, const std::string& name) {
  return std::stol(line.substr(line.find(':', line.find('"' + name + '"')) + 1, 20));
}

static std::vector<int> items(const std::string& line) {
  std::string list(line.begin() + line.find('[') + 1, line.begin() + line.find(']'));
  std::replace(list.begin(), list.end(), ',', ' ');
  std::istringstream numbers(list);
  return {std::istream_iterator<int>(numbers), {}};
}

int main() {
  std::ios::sync_with_stdio(false);
  std::string line;
  std::getline(std::cin, line);
  const bool sampling = line.find("\"sample\"") != std::string::npos;
  if (!sampling && line.find("\"shuffle\"") == std::string::npos) {
    std::cout << R"({"whp": 1, "error": "only shuffle and sample"})" << std::endl;
    return 1;
  }
  std::cout << R"({"whp": 1, "name": "C++ <algorithm>", "seeded": true})" << std::endl;

  while (std::getline(std::cin, line)) {
    std::mt19937 rng(field(line, "seed"));
    const std::vector<int> given = items(line);
    const long repeat = field(line, "repeat"), k = sampling ? field(line, "k") : 0;
    std::cout << R"({"id": )" << field(line, "id") << R"(, "results": [)";
    for (long trial = 0; trial < repeat; trial++) {
      std::vector<int> result;
      if (sampling) {
        std::sample(given.begin(), given.end(), std::back_inserter(result), k, rng);
      } else {
        result = given;
        std::shuffle(result.begin(), result.end(), rng);
      }
      std::cout << (trial ? ",[" : "[");
      for (size_t i = 0; i < result.size(); i++) std::cout << (i ? "," : "") << result[i];
      std::cout << ']';
    }
    std::cout << "]}" << std::endl;
  }
}
