// The native methods of PacketSocket.java. Each returns a negative errno if it fails.
#define _DEFAULT_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <jni.h>
#include <linux/filter.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <net/if.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#define NATIVE(method) JNICALL Java_batsnet_internal_udp_monitor_PacketSocket_##method
#define UNUSED __attribute__((unused))

// The fields of the array that describe fills.
enum { INDEX, LINK_TYPE, IS_UP, FIELDS };

static jint or_errno(int result) { return result < 0 ? -errno : result; }

// With no protocol, the socket gets nothing until it is bound.
JNIEXPORT jint NATIVE(create)(UNUSED JNIEnv *env, UNUSED jclass type) {
  return or_errno(socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
}

JNIEXPORT jint NATIVE(attach)(JNIEnv *env, UNUSED jclass type, jint fd, jobject instructions) {
  struct sock_fprog program = {
      .len = (*env)->GetDirectBufferCapacity(env, instructions) / sizeof(struct sock_filter),
      .filter = (*env)->GetDirectBufferAddress(env, instructions),
  };
  return or_errno(setsockopt(fd, SOL_SOCKET, SO_ATTACH_FILTER, &program, sizeof program));
}

JNIEXPORT jint NATIVE(bind)(UNUSED JNIEnv *env, UNUSED jclass type, jint fd, jint index) {
  struct sockaddr_ll address = {
      .sll_family = AF_PACKET, .sll_protocol = htons(ETH_P_ALL), .sll_ifindex = index};
  return or_errno(bind(fd, (struct sockaddr *)&address, sizeof address));
}

JNIEXPORT jint NATIVE(describe)(JNIEnv *env, UNUSED jclass type, jint fd, jbyteArray name,
                                jintArray out) {
  struct ifreq request = {0};
  jint fields[FIELDS];
  jsize length = (*env)->GetArrayLength(env, name);
  if (length >= IFNAMSIZ) {
    return -ENODEV;
  }
  (*env)->GetByteArrayRegion(env, name, 0, length, (jbyte *)request.ifr_name);

  if (ioctl(fd, SIOCGIFINDEX, &request) < 0) {
    return -errno;
  }
  fields[INDEX] = request.ifr_ifindex;
  if (ioctl(fd, SIOCGIFHWADDR, &request) < 0) {
    return -errno;
  }
  fields[LINK_TYPE] = request.ifr_hwaddr.sa_family;
  if (ioctl(fd, SIOCGIFFLAGS, &request) < 0) {
    return -errno;
  }
  fields[IS_UP] = request.ifr_flags & IFF_UP;
  (*env)->SetIntArrayRegion(env, out, 0, FIELDS, fields);
  return 0;
}

JNIEXPORT jint NATIVE(takeDrops)(UNUSED JNIEnv *env, UNUSED jclass type, jint fd) {
  struct tpacket_stats counts;
  socklen_t size = sizeof counts;
  int result = getsockopt(fd, SOL_PACKET, PACKET_STATISTICS, &counts, &size);
  return result < 0 ? -errno : (jint)(counts.tp_drops & 0x7FFFFFFF);
}
