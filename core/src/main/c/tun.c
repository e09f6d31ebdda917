// The native methods of TunDevice.java. A failure is the negative of its errno. A name is an array
// of IFNAMSIZ bytes that ends in a zero. The system calls are made by number, as in times.c.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <jni.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#define NATIVE(method) JNICALL Java_batsnet_internal_jni_TunDevice_##method
#define UNUSED __attribute__((unused))

static jint checked(long result) { return result < 0 ? -errno : result; }

static struct ifreq request_for(JNIEnv *env, jbyteArray name) {
  struct ifreq request = {0};
  (*env)->GetByteArrayRegion(env, name, 0, IFNAMSIZ, (jbyte *)request.ifr_name);
  return request;
}

JNIEXPORT jint NATIVE(openClone)(UNUSED JNIEnv *env, UNUSED jclass class) {
  return checked(syscall(SYS_openat, AT_FDCWD, "/dev/net/tun", O_RDWR | O_NONBLOCK | O_CLOEXEC));
}

JNIEXPORT jint NATIVE(attach)(JNIEnv *env, UNUSED jclass class, jint fd, jbyteArray name) {
  struct ifreq request = request_for(env, name);
  request.ifr_flags = IFF_TUN | IFF_NO_PI;
  return checked(syscall(SYS_ioctl, fd, TUNSETIFF, &request));
}

JNIEXPORT jint NATIVE(bringUp)(JNIEnv *env, UNUSED jclass class, jbyteArray name) {
  struct ifreq request = request_for(env, name);
  jint fd = checked(syscall(SYS_socket, AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  if (fd < 0) {
    return fd;
  }
  jint result = checked(syscall(SYS_ioctl, fd, SIOCGIFFLAGS, &request));
  if (result == 0 && !(request.ifr_flags & IFF_UP)) {
    request.ifr_flags |= IFF_UP;
    result = checked(syscall(SYS_ioctl, fd, SIOCSIFFLAGS, &request));
  }
  syscall(SYS_close, fd);
  return result;
}

JNIEXPORT void NATIVE(awaitPacket)(UNUSED JNIEnv *env, UNUSED jclass class, jint fd, jlong nanos) {
  struct pollfd device = {.fd = fd, .events = POLLIN};
  struct timespec timeout = {.tv_sec = nanos / 1000000000, .tv_nsec = nanos % 1000000000};
  syscall(SYS_ppoll, &device, 1, &timeout, NULL, 0);
}

JNIEXPORT jint NATIVE(readPacket)(JNIEnv *env, UNUSED jclass class, jint fd, jobject buffer) {
  return checked(syscall(SYS_read, fd, (*env)->GetDirectBufferAddress(env, buffer),
                         (*env)->GetDirectBufferCapacity(env, buffer)));
}

JNIEXPORT jint NATIVE(writePacket)(JNIEnv *env, UNUSED jclass class, jint fd, jobject buffer,
                                   jint length) {
  return checked(syscall(SYS_write, fd, (*env)->GetDirectBufferAddress(env, buffer), length));
}

JNIEXPORT void NATIVE(closeDescriptor)(UNUSED JNIEnv *env, UNUSED jclass class, jint fd) {
  syscall(SYS_close, fd);
}
