#include "serve.hpp"

#include <faiss/IndexFlat.h>
#include <faiss/IndexHNSW.h>
#include <faiss/impl/DistanceComputer.h>
#include <omp.h>

/** Debian builds Faiss for any x86-64, without AVX. Its graph is given the same distance, compiled for this CPU. */
struct NativeDistance : faiss::FlatCodesDistanceComputer {
  const float* query = nullptr;

  using FlatCodesDistanceComputer::FlatCodesDistanceComputer;

  float between(const float* a, const uint8_t* code) const {
    const float* b = reinterpret_cast<const float*>(code);
    const size_t dimension = code_size / sizeof(float);
    float sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(64)
    for (size_t i = 0; i < dimension; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
  }

  void set_query(const float* x) override { query = x; }
  float distance_to_code(const uint8_t* code) override { return between(query, code); }
  float symmetric_dis(idx_t i, idx_t j) override {
    return between(reinterpret_cast<const float*>(codes + i * code_size), codes + j * code_size);
  }
};

struct NativeStorage : faiss::IndexFlatL2 {
  using IndexFlatL2::IndexFlatL2;

  faiss::FlatCodesDistanceComputer* get_FlatCodesDistanceComputer() const override {
    return new NativeDistance(codes.data(), code_size);
  }
};

struct Faiss {
  Options options;
  NativeStorage storage;
  faiss::IndexHNSW index;

  explicit Faiss(Options o) : options(o), storage(o.dimension), index(&storage, o.degree) {
    storage.codes.reserve(o.capacity * storage.code_size);
    index.is_trained = true;
    index.hnsw.efConstruction = o.constructionWidth;
  }

  void insert(const float* rows, size_t count, size_t) {
    omp_set_num_threads(options.threads);
    index.add(count, rows);
  }

  std::vector<int64_t> search(const float* query, size_t k, size_t width) {
    omp_set_num_threads(1);
    index.hnsw.efSearch = width;
    std::vector<float> distances(k);
    std::vector<int64_t> ids(k);
    index.search(1, query, k, distances.data(), ids.data());
    return ids;
  }
};

int main(int argc, char** argv) { return serve<Faiss>(argc, argv); }
