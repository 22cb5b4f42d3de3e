#include "serve.hpp"

#include <numkong/spatial.h>
#include <usearch/index_dense.hpp>

using namespace unum::usearch;

/** USearch's own int8 kernel, chosen for this CPU at compile time where its package would choose at run time. */
float int8Distance(const nk_i8_t* a, const nk_i8_t* b, size_t dimension) {
  nk_f32_t distance;
  nk_angular_i8(a, b, dimension, &distance);
  return distance;
}

/** USearch would scale a unit vector by 127, which caps its recall near 0.93. This uses the whole range of a byte. */
std::vector<int8_t> quantise(const float* vector, size_t dimension) {
  float peak = 0;
  for (size_t i = 0; i < dimension; i++) peak = std::max(peak, std::abs(vector[i]));
  std::vector<int8_t> code(dimension);
  for (size_t i = 0; i < dimension; i++) code[i] = int8_t(std::nearbyint(vector[i] * (127 / peak)));
  return code;
}

struct USearch {
  Options options;
  index_dense_t index;

  explicit USearch(Options o) : options(o) {
    index_dense_config_t config(o.degree, o.constructionWidth);
    config.enable_key_lookups = false;
    const auto metric = metric_punned_t::stateless(o.dimension, reinterpret_cast<std::uintptr_t>(&int8Distance),
                                                   metric_punned_signature_t::array_array_size_k,
                                                   metric_kind_t::cos_k, scalar_kind_t::i8_k);
    index = index_dense_t::make(metric, config);
    index.reserve(index_limits_t(o.capacity, o.threads));
  }

  void insert(const float* rows, size_t count, size_t firstId) {
    inParallel(count, options.threads, [&](size_t row, size_t thread) {
      index.add(firstId + row, quantise(rows + row * options.dimension, options.dimension).data(), thread).error.raise();
    });
  }

  std::vector<int64_t> search(const float* query, size_t k, size_t width) {
    index.change_expansion_search(width);
    const auto hits = index.search(quantise(query, options.dimension).data(), k);
    std::vector<int64_t> ids;
    for (size_t i = 0; i < hits.size(); i++) ids.push_back(hits[i].member.key);
    return ids;
  }
};

int main(int argc, char** argv) { return serve<USearch>(argc, argv); }
