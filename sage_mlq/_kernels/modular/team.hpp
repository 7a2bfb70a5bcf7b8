// Threads that share a list of tasks. None outlives the list, so a fork between two calls is safe.
#pragma once

#include <pthread.h>
#include <signal.h>

#include <atomic>
#include <system_error>
#include <thread>

#include "circuit.hpp"

namespace mlq {

class Team {
    std::atomic<size_t> next{0}, finished{0};
    std::atomic<bool> is_stopped{false};
    vector<std::thread> helpers;

    template <class Task>
    bool do_one(size_t count, Task& task, size_t member, Clock& clock) {
        const size_t index = next++;
        if (index >= count || is_stopped) return false;
        task(index, member, clock);
        finished++;
        return true;
    }

    // The helpers inherit a mask of all signals, so that handlers run on the calling thread alone.
    template <class Task>
    void start(size_t members, size_t count, Task& task) {
        sigset_t all, usual;
        sigfillset(&all);
        helpers.reserve(members);
        pthread_sigmask(SIG_SETMASK, &all, &usual);
        try {
            for (size_t member = 1; member < members; member++)
                helpers.emplace_back([this, count, &task, member] {
                    Clock clock{0, false};
                    while (do_one(count, task, member, clock)) continue;
                });
        } catch (const std::exception&) {
            // The system has no room for another thread, and the others do its share.
        }
        pthread_sigmask(SIG_SETMASK, &usual, nullptr);
    }

    ~Team() {
        is_stopped = true;
        for (std::thread& helper : helpers) helper.join();
    }

public:
    // Call task(index, member, clock) for each index below `count`. The calling thread is member 0, and alone may
    // allocate, throw or touch Python. After each of its tasks it calls `report` with the number that are finished.
    // It does so once more at the end, since the helpers may have taken the last tasks, or all of them.
    template <class Task, class Report>
    static void run(size_t members, size_t count, Clock& clock, Task task, Report report) {
        Team team;
        if (std::min(members, count) > 1) team.start(std::min(members, count), count, task);
        while (team.do_one(count, task, 0, clock)) report(team.finished.load());
        for (; !team.helpers.empty(); team.helpers.pop_back()) team.helpers.back().join();
        report(count);
    }
};

}  // namespace mlq
