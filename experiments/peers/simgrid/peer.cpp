// Plays traces under perf-aware on SimGrid, with no thermal model, and prints a
// CSV row for each. The room is the paper's fifty servers under LOC, and ties go
// to the lowest slot.
//
// The scheduler runs in the engine's own context, on callbacks: actors would add
// context switches and a wait over all running jobs to every event.

#include <simgrid/kernel/Timer.hpp>
#include <simgrid/s4u.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace s4u = simgrid::s4u;

namespace {

constexpr int kTypes = 5;
constexpr int kServers = 50;
constexpr int kProcessors = 18;
constexpr double kFlopsPerS = 1e9;

struct Application {
  const char* name;
  std::array<double, kTypes> duration_s;

  double on(int slot) const { return duration_s[slot * kTypes / kServers]; }
};

constexpr std::array<Application, 5> kApplications{{
    {"fft", {3400, 3450, 7850, 1850, 4800}},
    {"c-ray", {1150, 1200, 2700, 650, 1650}},
    {"abinit", {1700, 1750, 3950, 950, 2450}},
    {"linpack", {3350, 3400, 7700, 1850, 4750}},
    {"tar", {2000, 2050, 4600, 1100, 2800}},
}};

struct Job {
  double release_s = 0;
  const Application* application = nullptr;
  int processors = 0;
};

std::vector<Job> read_trace(const std::string& path) {
  std::ifstream file(path);
  std::string line;
  if (!std::getline(file, line) || line != "release_s,application,processors")
    throw std::runtime_error(path + ": expected the header release_s,application,processors");
  std::vector<Job> jobs;
  while (std::getline(file, line)) {
    std::replace(line.begin(), line.end(), ',', ' ');
    Job job;
    std::string name;
    std::istringstream(line) >> job.release_s >> name >> job.processors;
    for (const auto& application : kApplications)
      if (name == application.name) job.application = &application;
    const double earliest_s = jobs.empty() ? 0 : jobs.back().release_s;
    if (!job.application || job.processors < 1 || job.processors > kProcessors ||
        job.release_s < earliest_s)
      throw std::runtime_error(path + ":" + std::to_string(jobs.size() + 2) +
                               ": not a job of the paper's mix, in order of release");
    jobs.push_back(job);
  }
  if (jobs.empty()) throw std::runtime_error(path + ": no jobs");
  return jobs;
}

class Scheduler {
 public:
  explicit Scheduler(s4u::Engine& engine) : engine_(engine) {
    auto* zone = s4u::create_empty_zone("room");
    for (int slot = 0; slot < kServers; slot++)
      hosts_[slot] = zone->create_host(std::to_string(slot), kFlopsPerS)->set_core_count(kProcessors);
    zone->seal();
    free_.fill(kProcessors);
    s4u::Activity::on_completion_cb(
        [this](const s4u::Activity& exec) { ended(exec.get_data<Started>()); });
  }

  // Returns the mean response time. A process has one engine, whose clock cannot
  // be set back, so each trace begins where the last one ended.
  double play(const std::vector<Job>& jobs) {
    origin_s_ = s4u::Engine::get_clock();
    response_s_ = 0;
    started_.reserve(jobs.size());  // keeps the pointers to its elements valid
    for (const Job& job : jobs) {
      if (origin_s_ + job.release_s > s4u::Engine::get_clock())
        engine_.run_until(origin_s_ + job.release_s);
      settle();
      arrive(job);
    }
    engine_.run();
    started_.clear();
    return response_s_ / static_cast<double>(jobs.size());
  }

 private:
  struct Started {
    const Job* job;
    int slot;
    s4u::ExecPtr exec;
  };

  void arrive(const Job& job) {
    int best = -1;
    for (int slot = 0; slot < kServers; slot++)
      if (free_[slot] >= job.processors &&
          (best < 0 || job.application->on(slot) < job.application->on(best)))
        best = slot;
    if (best >= 0) return start(job, best);
    const auto shorter = [](const Job* a, const Job* b) {
      return a->application->on(0) < b->application->on(0);
    };
    queue_.insert(std::upper_bound(queue_.begin(), queue_.end(), &job, shorter), &job);
  }

  void start(const Job& job, int slot) {
    free_[slot] -= job.processors;
    s4u::ExecPtr exec = s4u::Exec::init()
                            ->set_flops_amount(job.application->on(slot) * kFlopsPerS)
                            ->set_thread_count(job.processors)
                            ->set_host(hosts_[slot]);
    exec->set_data(&started_.emplace_back(Started{&job, slot, exec}));
    exec->start();
  }

  // SimGrid reports the completions of one instant in no set order. That matters
  // only while jobs wait, and then a timer settles them once all are known.
  void ended(const Started* started) {
    ended_.push_back(started);
    if (queue_.empty())
      settle();
    else if (ended_.size() == 1)
      simgrid::kernel::timer::Timer::set(s4u::Engine::get_clock(), [this] { settle(); });
  }

  void settle() {
    std::sort(ended_.begin(), ended_.end());
    for (const Started* started : ended_) {
      response_s_ += s4u::Engine::get_clock() - origin_s_ - started->job->release_s;
      free_[started->slot] += started->job->processors;
      refill(started->slot);
    }
    ended_.clear();
  }

  // Starts on one server every queued job that fits, shortest first.
  void refill(int slot) {
    size_t waiting = 0;
    for (const Job* job : queue_) {
      if (job->processors <= free_[slot])
        start(*job, slot);
      else
        queue_[waiting++] = job;
    }
    queue_.resize(waiting);
  }

  s4u::Engine& engine_;
  std::array<s4u::Host*, kServers> hosts_{};
  std::array<int, kServers> free_{};
  std::vector<const Job*> queue_;
  std::vector<Started> started_;
  std::vector<const Started*> ended_;  // into started_, so they sort by start
  double origin_s_ = 0;
  double response_s_ = 0;
};

}  // namespace

int main(int argc, char** argv) try {
  s4u::Engine engine(&argc, argv);
  if (argc < 2) throw std::runtime_error("usage: simgrid_peer TRACE.csv...");
  Scheduler scheduler(engine);
  std::puts("trace,jobs,mean_response_s,elapsed_s");
  for (int i = 1; i < argc; i++) {
    const std::vector<Job> jobs = read_trace(argv[i]);
    const auto began = std::chrono::steady_clock::now();
    const double mean_response_s = scheduler.play(jobs);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - began;
    std::printf("%s,%zu,%.17g,%.9f\n", std::filesystem::path(argv[i]).filename().c_str(),
                jobs.size(), mean_response_s, elapsed.count());
  }
  return 0;
} catch (const std::runtime_error& error) {
  std::fprintf(stderr, "simgrid_peer: %s\n", error.what());
  return 2;
}
