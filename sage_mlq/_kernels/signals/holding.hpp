// Standing in for the handlers of SIGINT and SIGALRM while the package computes. See _core/interrupts.py.
//
// A signal that arrives is noted, and Python is told to run its handler of SIGVTALRM at the next safe point. A timer
// of processor time raises SIGVTALRM itself if no such point comes, and the signal then goes to its usual handler.

#pragma once

#include <Python.h>
#include <signal.h>
#include <sys/time.h>

namespace mlq {

constexpr int HELD[] = {SIGINT, SIGALRM};
constexpr int PATIENCE = 400000;  // microseconds

static struct sigaction usual[2], usual_for_timer;
static volatile sig_atomic_t is_holding = 0, waiting = 0;

inline void set_timer(int microseconds) {
    itimerval timer{{0, microseconds}, {0, microseconds}};
    setitimer(ITIMER_VIRTUAL, &timer, nullptr);
}

inline void note(int number) {
    waiting = number;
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
    int number = waiting;
    if (!number) return void(PyErr_SetInterruptEx(SIGVTALRM));
    waiting = 0;
    sigaction(number, &usual[number == SIGALRM], nullptr);
    raise(number);
}

inline void hold() {
    catch_with(SIGVTALRM, forward, &usual_for_timer);
    for (int i = 0; i < 2; i++) {
        sigaction(HELD[i], nullptr, &usual[i]);
        if (usual[i].sa_handler != SIG_IGN && usual[i].sa_handler != SIG_DFL) catch_with(HELD[i], note, nullptr);
    }
    is_holding = 1;
}

// Put the usual handlers back, and return the signal that still waits, or 0.
inline int release() {
    if (!is_holding) return 0;
    is_holding = 0;
    for (int i = 0; i < 2; i++) sigaction(HELD[i], &usual[i], nullptr);
    set_timer(0);
    sigaction(SIGVTALRM, &usual_for_timer, nullptr);
    int number = waiting;
    waiting = 0;
    return number;
}

}  // namespace mlq
