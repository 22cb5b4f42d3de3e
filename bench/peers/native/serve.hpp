// The loop that every peer runs. It times the peer in its own process, so no binding or pipe counts against it.
//
// Arguments: dimension, capacity, threads, M, efConstruction.
// A request is four uint32 (kind, rows, k, efSearch) and then the rows as float32. Its answer is one line of JSON.
#pragma once
#include <atomic>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

#include <unistd.h>

struct Options {
  size_t dimension, capacity, threads, degree, constructionWidth;
};

enum Kind : uint32_t { INSERT, SEARCH, MEASURE };

/** Calls work(row, thread) for every row. Rows are handed out in runs, so threads seldom wait on the same nodes. */
template <class Work> void inParallel(size_t rows, size_t threads, Work work) {
  const size_t run = 256;
  std::atomic<size_t> next{0};
  std::vector<std::thread> pool;
  for (size_t thread = 0; thread < threads; thread++) {
    pool.emplace_back([&, thread] {
      for (size_t start; (start = next.fetch_add(run)) < rows;)
        for (size_t row = start; row < rows && row < start + run; row++) work(row, thread);
    });
  }
  for (auto& thread : pool) thread.join();
}

/** Zero where the system has no /proc. */
inline long residentBytes() {
  long size = 0, resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * sysconf(_SC_PAGESIZE);
}

template <class Peer> int serve(int argc, char** argv) {
  if (argc != 6) return 2;
  auto argument = [&](int i) { return size_t(std::strtoull(argv[i], nullptr, 10)); };
  const Options options{argument(1), argument(2), argument(3), argument(4), argument(5)};
  const long residentAtStart = residentBytes();
  Peer peer(options);
  size_t size = 0;
  std::vector<float> rows;

  for (uint32_t request[4]; std::fread(request, sizeof request, 1, stdin) == 1;) {
    const auto [kind, count, k, width] = request;
    rows.resize(count * options.dimension);
    if (kind == MEASURE) rows.shrink_to_fit();
    if (std::fread(rows.data(), sizeof(float), rows.size(), stdin) != rows.size()) return 1;
    std::vector<std::vector<int64_t>> answers;

    const auto start = std::chrono::steady_clock::now();
    const auto cpuAtStart = std::clock();
    if (kind == INSERT) {
      peer.insert(rows.data(), count, size);
      size += count;
    } else {
      for (size_t row = 0; row < count; row++) answers.push_back(peer.search(&rows[row * options.dimension], k, width));
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    const double cpuSeconds = double(std::clock() - cpuAtStart) / CLOCKS_PER_SEC;

    std::string lists;
    for (auto& answer : answers) {
      std::string ids;
      for (auto id : answer)
        if (id >= 0) ids += (ids.empty() ? "" : ",") + std::to_string(id);
      lists += (lists.empty() ? "[" : ",[") + ids + "]";
    }
    std::printf("{\"seconds\":%.9f,\"cpuSeconds\":%.9f,\"bytes\":%ld,\"answers\":[%s]}\n", seconds.count(), cpuSeconds,
                residentBytes() - residentAtStart, lists.c_str());
    std::fflush(stdout);
  }
  return 0;
}
