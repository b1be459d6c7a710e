// Runs the program in PROGRAM with these arguments, and exits with its code.
// Wine 8 sometimes hangs on a thread that ends with its process, and then kills what is left.
// Linux sees only that signal, but a Windows parent still gets the exit code.
#include <stdlib.h>
#include <windows.h>

int main(void) {
  STARTUPINFOW startup = {.cb = sizeof startup};
  PROCESS_INFORMATION child;
  DWORD code = 127;
  if (CreateProcessW(_wgetenv(L"PROGRAM"), GetCommandLineW(), NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) {
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &code);
  }
  return (int)code;
}
