/* The stand-in for ReScript's programs on Windows. It is copied under each program's name, beside
   NAME.exe.txt. It hands the call to the helper and starts what that tells it to, or else it starts
   Node. The other side is windows-pipe.ts in src/stand-in, and `npm run launcher` builds this.

   It uses kernel32 alone, as each further library would add to the start of every compiler run. */
#define UNICODE
#include <windows.h>

#define LONGEST 32768
#define PATIENCE_MS 3000

enum { ALONE, RUN, PASS, EXIT };

typedef struct {
  DWORD kind, status, first_length, second_length;
  char data[];
} Step;

static WCHAR helper[LONGEST], path[LONGEST], text[3 * LONGEST];

static WCHAR *append(WCHAR *to, const WCHAR *from) {
  while ((*to = *from++)) to++;
  return to;
}

static WCHAR *after(WCHAR *string) { return string + lstrlenW(string) + 1; }

/* Ends in zero bytes. Gives NULL for a file that cannot be read. */
static void *read_file(const WCHAR *name, DWORD *length) {
  HANDLE file = CreateFileW(name, GENERIC_READ, 7, NULL, OPEN_EXISTING, 0, NULL);
  if (file == INVALID_HANDLE_VALUE) return NULL;
  DWORD size = GetFileSize(file, NULL);
  void *bytes = HeapAlloc(GetProcessHeap(), HEAP_ZERO_MEMORY, size + 2);
  BOOL is_read = bytes && ReadFile(file, bytes, size, length, NULL);
  CloseHandle(file);
  return is_read ? bytes : NULL;
}

/* A file in the helper's folder, named by this process's id. */
static WCHAR *own_file(const WCHAR *suffix) {
  WCHAR digits[11], *first = digits + 10;
  *first = 0;
  for (DWORD id = GetCurrentProcessId(); id; id /= 10) *--first = L'0' + id % 10;
  append(append(append(append(path, helper), L"\\"), first), suffix);
  return path;
}

static HANDLE create_own_file(const WCHAR *suffix) {
  SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
  return CreateFileW(own_file(suffix), GENERIC_WRITE, 7, &inherited, CREATE_ALWAYS, 0, NULL);
}

static void write_all(HANDLE file, const void *bytes, DWORD length) {
  if (length) WriteFile(file, bytes, length, &length, NULL);
}

static DWORD run(WCHAR *command, HANDLE out, HANDLE err) {
  static STARTUPINFOW start;
  PROCESS_INFORMATION child;
  DWORD status = 1;
  start.cb = sizeof start;
  start.dwFlags = STARTF_USESTDHANDLES;
  start.hStdInput = GetStdHandle(STD_INPUT_HANDLE);
  start.hStdOutput = out;
  start.hStdError = err;
  if (!CreateProcessW(NULL, command, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) {
    static const char message[] = "rescript-infix: Cannot start Node or ReScript. Build again.\r\n";
    write_all(err, message, sizeof message - 1);
    return 127;
  }
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &status);
  return status;
}

/* The child gets Ctrl-C too, and decides. */
static BOOL WINAPI ignore(DWORD event) { return event <= CTRL_BREAK_EVENT; }

static void hand_over(WCHAR *command) {
  SetConsoleCtrlHandler(ignore, TRUE);
  ExitProcess(run(command, GetStdHandle(STD_OUTPUT_HANDLE), GetStdHandle(STD_ERROR_HANDLE)));
}

static BOOL completes(HANDLE pipe, BOOL is_done, OVERLAPPED *pending) {
  DWORD length;
  if (!is_done && GetLastError() != ERROR_IO_PENDING) return FALSE;
  return (is_done || WaitForSingleObject(pending->hEvent, PATIENCE_MS) == WAIT_OBJECT_0) &&
         GetOverlappedResult(pipe, pending, &length, FALSE);
}

/* Sends a number, and waits for the knock that announces the next step. */
static Step *ask(HANDLE pipe, DWORD number) {
  static OVERLAPPED pending;
  static DWORD sent, length;
  static char knock;
  if (!pending.hEvent) pending.hEvent = CreateEventW(NULL, TRUE, FALSE, NULL);
  sent = number;
  if (!completes(pipe, WriteFile(pipe, &sent, sizeof sent, NULL, &pending), &pending)) return NULL;
  if (!completes(pipe, ReadFile(pipe, &knock, 1, NULL, &pending), &pending)) return NULL;
  return read_file(own_file(L".step"), &length);
}

static BOOL find_helper(const WCHAR *pointer) {
  DWORD length;
  SetLastError(0);
  if (GetEnvironmentVariableW(L"RESCRIPT_INFIX_HELPER", helper, LONGEST)) return TRUE;
  if (GetLastError() != ERROR_ENVVAR_NOT_FOUND) return FALSE;
  char *line = read_file(pointer, &length);
  return line && length > 1 && MultiByteToWideChar(CP_UTF8, 0, line, length - 1, helper, LONGEST - 99);
}

/* The pipe has the name of the helper's folder. Whoever holds it learns nothing of who we are. */
static HANDLE connect_to_helper(void) {
  WCHAR *name = helper + lstrlenW(helper);
  while (name > helper && name[-1] != L'\\') name--;
  append(append(path, L"\\\\.\\pipe\\"), name);
  for (;;) {
    HANDLE pipe = CreateFileW(path, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING,
                              FILE_FLAG_OVERLAPPED | SECURITY_SQOS_PRESENT | SECURITY_ANONYMOUS, NULL);
    if (pipe != INVALID_HANDLE_VALUE || GetLastError() != ERROR_PIPE_BUSY) return pipe;
    if (!WaitNamedPipeW(path, PATIENCE_MS)) return pipe;
  }
}

/* Returns only where the helper does not see the call through. */
static void consult(HANDLE pipe, const WCHAR *program, const WCHAR *real) {
  WCHAR *end = append(append(text, program) + 1, real) + 1;
  end += GetCurrentDirectoryW(LONGEST, end) + 1;
  GetEnvironmentVariableW(L"RESCRIPT_INCREMENTAL_TYPECHECKING", end, 8);
  end = append(after(end), GetCommandLineW());
  HANDLE request = create_own_file(L".request");
  if (request == INVALID_HANDLE_VALUE) return;
  write_all(request, text, (end - text) * sizeof *text);
  CloseHandle(request);

  Step *step = ask(pipe, GetCurrentProcessId());
  while (step && step->kind == RUN) {
    HANDLE out = create_own_file(L".out"), err = create_own_file(L".err");
    DWORD status = run((WCHAR *)step->data, out, err);
    CloseHandle(out);
    CloseHandle(err);
    step = ask(pipe, status);
  }
  if (step && step->kind == PASS) hand_over((WCHAR *)step->data);
  if (!step || step->kind != EXIT) return;
  write_all(GetStdHandle(STD_OUTPUT_HANDLE), step->data, step->first_length);
  write_all(GetStdHandle(STD_ERROR_HANDLE), step->data + step->first_length, step->second_length);
  ExitProcess(step->status);
}

/* The command line without this program's name, which has no escapes. */
static WCHAR *arguments(void) {
  WCHAR *at = GetCommandLineW();
  for (BOOL is_quoted = FALSE; *at && (is_quoted || (*at != L' ' && *at != L'\t')); at++)
    if (*at == L'"') is_quoted = !is_quoted;
  return at;
}

/* A watcher must not outlive a launcher that was killed. */
static void tie_children_to_us(void) {
  static JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits;
  HANDLE job = CreateJobObjectW(NULL, NULL);
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
  AssignProcessToJobObject(job, GetCurrentProcess());
}

void start(void) {
  DWORD length;
  append(path + GetModuleFileNameW(NULL, path, LONGEST - 9), L".txt");
  WCHAR *program = read_file(path, &length);
  if (!program) ExitProcess(127);
  WCHAR *real = after(program), *pointer = after(real), *node = after(pointer);

  if (find_helper(pointer)) {
    HANDLE pipe = connect_to_helper();
    if (pipe != INVALID_HANDLE_VALUE) consult(pipe, program, real);
    CloseHandle(pipe);
  }

  append(append(text, node), arguments());
  SetEnvironmentVariableW(L"ELECTRON_RUN_AS_NODE", L"1");
  tie_children_to_us();
  hand_over(text);
}
