// The engine asks Python only for interrupts and to show progress. A program in the emulator has neither.
#pragma once

struct PyObject;

inline int PyErr_CheckSignals() { return 0; }
inline PyObject* PyObject_CallFunction(PyObject* function, const char*, double) { return function; }
inline void Py_DECREF(PyObject*) {}
