// Standing in for the handlers of SIGINT and SIGALRM while the package computes. See _core/interrupts.py.
//
// A signal that arrives is noted, and Python is told to run its handler of SIGVTALRM at the next safe point. A timer
// of processor time raises SIGVTALRM itself if no such point comes, and the signal then goes to its usual handler.

#pragma once

#include <Python.h>
#include <pthread.h>
#include <signal.h>
#include <sys/time.h>

namespace mlq {

constexpr int HELD[] = {SIGINT, SIGALRM};
constexpr int PATIENCE = 400000;  // microseconds

static struct sigaction usual[2], usual_for_timer;
static volatile sig_atomic_t is_holding = 0, is_waiting[2] = {};
static pthread_t holder;

// Return a signal that waits, or 0, and take it off. Ctrl-C comes first.
inline int next_waiting() {
    for (int i = 0; i < 2; i++)
        if (is_waiting[i]) return is_waiting[i] = 0, HELD[i];
    return 0;
}

// Python knows only of its own handlers. A profiler in C may have the signal of the timer, or just the timer.
inline bool is_timer_free() {
    struct sigaction action;
    itimerval timer;
    sigaction(SIGVTALRM, nullptr, &action);
    getitimer(ITIMER_VIRTUAL, &timer);
    return action.sa_handler == SIG_DFL && !timer.it_value.tv_sec && !timer.it_value.tv_usec;
}

inline void set_timer(int microseconds) {
    itimerval timer{{0, microseconds}, {0, microseconds}};
    setitimer(ITIMER_VIRTUAL, &timer, nullptr);
}

inline void note(int number) {
    is_waiting[number == SIGALRM] = 1;
    set_timer(PATIENCE);
    PyErr_SetInterruptEx(SIGVTALRM);
}

inline void catch_with(int number, void (*handler)(int), struct sigaction* old) {
    struct sigaction action {};
    action.sa_handler = handler;
    // Sage's handler jumps out without coming back to unblock the signal.
    action.sa_flags = SA_NODEFER;
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, old);
}

// Hand the waiting signal to its usual handler, which may jump out of a library.
inline void forward(int) {
    // The system gives the timer's signal to any thread that runs, and Sage would jump on that one.
    if (!pthread_equal(pthread_self(), holder)) return void(pthread_kill(holder, SIGVTALRM));
    int number = next_waiting();
    if (!number) return void(PyErr_SetInterruptEx(SIGVTALRM));
    sigaction(number, &usual[number == SIGALRM], nullptr);
    raise(number);
}

inline void hold() {
    holder = pthread_self();
    catch_with(SIGVTALRM, forward, &usual_for_timer);
    for (int i = 0; i < 2; i++) {
        sigaction(HELD[i], nullptr, &usual[i]);
        if (usual[i].sa_handler != SIG_IGN && usual[i].sa_handler != SIG_DFL) catch_with(HELD[i], note, nullptr);
    }
    is_holding = 1;
}

// Put the usual handlers back. Signals may still wait.
inline void release() {
    if (!is_holding) return;
    is_holding = 0;
    for (int i = 0; i < 2; i++) sigaction(HELD[i], &usual[i], nullptr);
    set_timer(0);
    sigaction(SIGVTALRM, &usual_for_timer, nullptr);
}

}  // namespace mlq
