// The native methods of FileTimes.java. A path is an array of bytes that ends in a zero.
// The system calls are made by number, since the C library's names for them vary with its age.
#define _GNU_SOURCE
#include <fcntl.h>
#include <jni.h>
#include <limits.h>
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
