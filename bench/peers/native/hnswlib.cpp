#include "serve.hpp"

#include <hnswlib/hnswlib.h>

struct Hnswlib {
  Options options;
  hnswlib::InnerProductSpace space;
  hnswlib::HierarchicalNSW<float> index;

  explicit Hnswlib(Options o) : options(o), space(o.dimension), index(&space, o.capacity, o.degree, o.constructionWidth) {}

  void insert(const float* rows, size_t count, size_t firstId) {
    inParallel(count, options.threads,
               [&](size_t row, size_t) { index.addPoint(rows + row * options.dimension, firstId + row); });
  }

  std::vector<int64_t> search(const float* query, size_t k, size_t width) {
    index.setEf(width);
    std::vector<int64_t> ids;
    for (auto& hit : index.searchKnnCloserFirst(query, k)) ids.push_back(hit.second);
    return ids;
  }
};

int main(int argc, char** argv) { return serve<Hnswlib>(argc, argv); }
