// The native methods of FileTimes.java and Writers.java. A path is an array of bytes that ends in a
// zero. The system calls are made by number, since the C library's names for them vary with its
// age.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <jni.h>
#include <limits.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define NATIVE(method) JNICALL Java_batsnet_internal_jni_FileTimes_##method
#define UNUSED __attribute__((unused))

static bool copy_path(JNIEnv *env, jbyteArray from, jbyte to[PATH_MAX]) {
  jsize length = (*env)->GetArrayLength(env, from);
  if (length > PATH_MAX) {
    return false;
  }
  (*env)->GetByteArrayRegion(env, from, 0, length, to);
  return true;
}

JNIEXPORT jboolean NATIVE(setModified)(JNIEnv *env, UNUSED jclass class, jbyteArray file,
                                       jlong seconds, jint nanos) {
  jbyte path[PATH_MAX];
  struct timespec times[] = {{.tv_nsec = UTIME_OMIT}, {.tv_sec = seconds, .tv_nsec = nanos}};
  return copy_path(env, file, path) && syscall(SYS_utimensat, AT_FDCWD, path, times, 0) == 0;
}

JNIEXPORT jint NATIVE(modifiedNanos)(JNIEnv *env, UNUSED jclass class, jbyteArray file) {
  jbyte path[PATH_MAX];
  struct stat found;
  bool known =
      copy_path(env, file, path) && syscall(SYS_newfstatat, AT_FDCWD, path, &found, 0) == 0;
  return known ? found.st_mtim.tv_nsec : -1;
}

JNIEXPORT jboolean JNICALL Java_batsnet_internal_jni_Writers_refusesLease(JNIEnv *env,
                                                                          UNUSED jclass class,
                                                                          jbyteArray file) {
  jbyte path[PATH_MAX];
  int flags = O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC;
  long fd = copy_path(env, file, path) ? syscall(SYS_openat, AT_FDCWD, path, flags) : -1;
  if (fd < 0) {
    return false;
  }
  // A writer that comes during the lease sends its holder a signal. SIGIO would end the process.
  bool refused = syscall(SYS_fcntl, fd, F_SETSIG, SIGURG) == 0 &&
                 syscall(SYS_fcntl, fd, F_SETLEASE, F_RDLCK) < 0 && errno == EAGAIN;
  syscall(SYS_close, fd);
  return refused;
}
