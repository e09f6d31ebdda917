// Joins a radio in ns-3 to a tap device of Linux, and keeps ns-3's clock up with the real one.
#pragma once

#include <fcntl.h>
#include <linux/if.h>
#include <linux/if_tun.h>
#include <ns3/core-module.h>
#include <ns3/network-module.h>
#include <ns3/wifi-module.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <deque>
#include <functional>
#include <string>
#include <vector>

namespace tap {

using namespace ns3;

// Makes a tun or tap device, or ends the program.
inline int openDevice(const std::string &name, short flags) {
  int device = open("/dev/net/tun", O_RDWR | O_NONBLOCK);
  ifreq request{};
  request.ifr_flags = flags;
  std::snprintf(request.ifr_name, IFNAMSIZ, "%s", name.c_str());
  if (device < 0 || ioctl(device, TUNSETIFF, &request) < 0) {
    std::perror(name.c_str());
    std::exit(1);
  }
  return device;
}

// A radio behind the device tapN, and its counters. It must stay where it was made.
class Radio {
 public:
  Radio(size_t number, Ptr<WifiNetDevice> radio)
      : device(openDevice("tap" + std::to_string(number), IFF_TAP | IFF_NO_PI)), radio_(radio) {
    radio->SetReceiveCallback(
        [](Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address &) { return true; });
    radio->SetPromiscReceiveCallback(MakeCallback(&Radio::toHost, this));
    radio->GetPhy()->GetState()->TraceConnectWithoutContext(
        "State", MakeCallback(&Radio::countAirtime, this));
    radio->GetMac()->TraceConnectWithoutContext("DroppedMpdu",
                                                MakeCallback(&Radio::countDrop, this));
  }

  // Hands the radio all that its host has sent.
  void fromHost() {
    uint8_t frame[8192];
    for (ssize_t size; (size = read(device, frame, sizeof frame)) > kEthernetHeader;) {
      Mac48Address to;
      to.CopyFrom(frame);
      radio_->Send(Create<Packet>(frame + kEthernetHeader, size - kEthernetHeader), to,
                   frame[12] << 8 | frame[13]);
    }
  }

  const int device;
  long transmissions = 0, queueDrops = 0;
  double airSeconds = 0;

 private:
  static constexpr int kEthernetHeader = 14;

  bool toHost(Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t type, const Address &from,
              const Address &to, NetDevice::PacketType kind) {
    if (kind == NetDevice::PACKET_OTHERHOST) return true;
    std::vector<uint8_t> frame(kEthernetHeader + packet->GetSize());
    Mac48Address::ConvertFrom(to).CopyTo(&frame[0]);
    Mac48Address::ConvertFrom(from).CopyTo(&frame[6]);
    frame[12] = type >> 8;
    frame[13] = type & 0xFF;
    packet->CopyData(&frame[kEthernetHeader], packet->GetSize());
    return write(device, frame.data(), frame.size()) > 0;
  }

  void countAirtime(Time, Time duration, WifiPhyState state) {
    if (state != WifiPhyState::TX) return;
    transmissions++;
    airSeconds += duration.GetSeconds();
  }

  void countDrop(WifiMacDropReason reason, Ptr<const WifiMpdu>) {
    if (reason != WIFI_MAC_DROP_REACHED_RETRY_LIMIT) queueDrops++;
  }

  Ptr<WifiNetDevice> radio_;
};

inline volatile std::sig_atomic_t stopped = 0;

// Advances the model to the real clock until SIGTERM, in steps of at most 300 microseconds.
// Returns the share of the time that passed in steps of over 5 ms, when the model lagged.
inline double runInRealTime(std::deque<Radio> &radios, const std::function<void()> &afterEachStep) {
  std::signal(SIGTERM, [](int) { stopped = 1; });
  std::vector<pollfd> devices;
  for (Radio &radio : radios) devices.push_back({radio.device, POLLIN, 0});
  auto start = std::chrono::steady_clock::now();
  const timespec pause{0, 300'000};
  double laggedSeconds = 0;
  while (!stopped) {
    ppoll(devices.data(), devices.size(), &pause, nullptr);
    std::chrono::nanoseconds elapsed = std::chrono::steady_clock::now() - start;
    Time step = NanoSeconds(elapsed.count()) - Simulator::Now();
    if (step > MilliSeconds(5)) laggedSeconds += step.GetSeconds();
    Simulator::Stop(step);
    Simulator::Run();
    afterEachStep();
    for (Radio &radio : radios) radio.fromHost();
  }
  return laggedSeconds / Simulator::Now().GetSeconds();
}

}  // namespace tap
