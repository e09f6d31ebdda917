// The native method of RoutingTable.java. It asks the kernel what `ip route get` does.
#define _DEFAULT_SOURCE
#include <jni.h>
#include <linux/rtnetlink.h>
#include <sys/socket.h>
#include <unistd.h>

#define NATIVE(method) JNICALL Java_batsnet_internal_udp_RoutingTable_##method
#define UNUSED __attribute__((unused))

enum { IPV4_BYTES = 4, IPV6_BYTES = 16, NO_INTERFACE = 0 };

struct question {
  struct nlmsghdr header;
  struct rtmsg route;
  struct rtattr destination;
  jbyte address[IPV6_BYTES];
};

struct answer {
  struct nlmsghdr header;
  struct rtmsg route;
  char attributes[1024];
};

static int outgoing_interface(const struct answer *answer, ssize_t bytes) {
  int left = bytes - (ssize_t)NLMSG_LENGTH(sizeof answer->route);
  if (left < 0 || answer->header.nlmsg_type != RTM_NEWROUTE) {
    return NO_INTERFACE;
  }
  const struct rtattr *each = (const struct rtattr *)answer->attributes;
  for (; RTA_OK(each, left); each = RTA_NEXT(each, left)) {
    if (each->rta_type == RTA_OIF && RTA_PAYLOAD(each) == sizeof(int)) {
      return *(const int *)RTA_DATA(each);
    }
  }
  return NO_INTERFACE;
}

JNIEXPORT jint NATIVE(interfaceIndex)(JNIEnv *env, UNUSED jclass type, jbyteArray address) {
  int length = (*env)->GetArrayLength(env, address) == IPV4_BYTES ? IPV4_BYTES : IPV6_BYTES;
  struct question question = {
      .header = {.nlmsg_len = NLMSG_LENGTH(sizeof question.route) + RTA_LENGTH(length),
                 .nlmsg_type = RTM_GETROUTE,
                 .nlmsg_flags = NLM_F_REQUEST},
      .route = {.rtm_family = length == IPV4_BYTES ? AF_INET : AF_INET6, .rtm_dst_len = 8 * length},
      .destination = {.rta_len = RTA_LENGTH(length), .rta_type = RTA_DST},
  };
  (*env)->GetByteArrayRegion(env, address, 0, length, question.address);

  int kernel = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
  if (kernel < 0) {
    return NO_INTERFACE;
  }
  // The kernel has answered by the time that send returns.
  struct answer answer;
  ssize_t bytes = send(kernel, &question, question.header.nlmsg_len, 0);
  bytes = bytes < 0 ? bytes : recv(kernel, &answer, sizeof answer, MSG_DONTWAIT);
  close(kernel);
  return outgoing_interface(&answer, bytes);
}
