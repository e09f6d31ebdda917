// Sends a steady stream of 1,500-byte IP packets across the channel of radio-hosts' wifin, in
// virtual time, so that the result does not depend on the machine's load:
//
//   wifi-n-flood unicast|broadcast KBITS SECONDS HOSTS A-B:DB...
//
// Host 1 sends, and each later host passes on what it gets from the one before. The one line of
// output has the Mbit/s of IP packets that reach the last host, the median and the 95th
// percentile of their delay in milliseconds, and the mean packets in host 1's transmissions.
#include <cstring>

#include "wifi-n-channel.h"

using namespace ns3;

namespace {

constexpr int kPacketBytes = 1500;
constexpr uint16_t kIpv4 = 0x0800;

std::vector<Ptr<WifiNetDevice>> radios;
bool unicast;
std::vector<double> delaysMs;
long transmissions = 0, packetsSent = 0;

void passOn(size_t host, Ptr<Packet> packet) {
  Address next = unicast ? radios[host + 1]->GetAddress() : radios[host]->GetBroadcast();
  radios[host]->Send(packet, next, kIpv4);
}

// Each packet starts with the time at which it was sent.
void offer(Time interval) {
  uint8_t bytes[kPacketBytes] = {};
  int64_t nowNs = Simulator::Now().GetNanoSeconds();
  std::memcpy(bytes, &nowNs, sizeof nowNs);
  passOn(0, Create<Packet>(bytes, kPacketBytes));
  Simulator::Schedule(interval, offer, interval);
}

bool receive(size_t host, Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t, const Address &from) {
  if (host == 0 || from != radios[host - 1]->GetAddress()) return true;
  if (host + 1 < radios.size()) {
    passOn(host, packet->Copy());
    return true;
  }
  int64_t sentNs;
  packet->CopyData(reinterpret_cast<uint8_t *>(&sentNs), sizeof sentNs);
  delaysMs.push_back((Simulator::Now().GetNanoSeconds() - sentNs) / 1e6);
  return true;
}

void countTransmission(WifiConstPsduMap psdus, WifiTxVector, double) {
  Ptr<const WifiPsdu> psdu = psdus.begin()->second;
  if (!psdu->GetHeader(0).IsData()) return;
  transmissions++;
  packetsSent += psdu->GetNMpdus();
}

double delayMs(size_t percentile) {
  return delaysMs.empty() ? NAN : delaysMs[delaysMs.size() * percentile / 100];
}

}  // namespace

int main(int argc, char **argv) {
  if (argc < 6) {
    std::fputs("usage: wifi-n-flood unicast|broadcast KBITS SECONDS HOSTS A-B:DB...\n", stderr);
    return 2;
  }
  unicast = std::string(argv[1]) == "unicast";
  double seconds = std::atof(argv[3]);
  auto links = CreateObject<wifin::Links>();
  for (int i = 5; i < argc; i++) links->set(argv[i]);
  radios = wifin::makeRadios(std::atoi(argv[4]), links);
  for (size_t i = 0; i < radios.size(); i++) {
    radios[i]->SetReceiveCallback(MakeBoundCallback(receive, i));
  }
  radios[0]->GetPhy()->TraceConnectWithoutContext("PhyTxPsduBegin",
                                                  MakeCallback(countTransmission));
  Simulator::ScheduleNow(offer, Seconds(kPacketBytes * 8 / (1000 * std::atof(argv[2]))));
  Simulator::Stop(Seconds(seconds));
  Simulator::Run();

  std::sort(delaysMs.begin(), delaysMs.end());
  std::printf("%.4f %.4f %.4f %.4f\n", delaysMs.size() * kPacketBytes * 8 / seconds / 1e6,
              delayMs(50), delayMs(95), static_cast<double>(packetsSent) / transmissions);
  std::fflush(stdout);
  std::_Exit(0);
}
