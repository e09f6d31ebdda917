// One 802.11n ad-hoc channel (20 MHz, one stream) in ns-3. The variables MCAST_RATE, FADING and
// SEED set it up, as radio-hosts describes.
#pragma once

#include <ns3/core-module.h>
#include <ns3/mobility-module.h>
#include <ns3/network-module.h>
#include <ns3/propagation-module.h>
#include <ns3/wifi-module.h>

#include <algorithm>
#include <complex>
#include <cstdio>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace wifin {

using namespace ns3;

inline std::string setting(const char *name, const char *fallback) {
  const char *value = std::getenv(name);
  return value ? value : fallback;
}

// A mean signal-to-noise ratio for each pair of hosts, with Rician fading as a sum of sinusoids.
class Links : public PropagationLossModel {
 public:
  Links() {
    std::string fading = setting("FADING", "4:5");
    fades_ = std::sscanf(fading.c_str(), "%lf:%lf", &riceFactor_, &dopplerHz_) == 2;
    random_.seed(std::stoul(setting("SEED", "1")));
  }

  // Adds or changes a link that is written as A-B:DB. Any other text is ignored.
  void set(const char *text) {
    unsigned a, b;
    double snr;
    if (std::sscanf(text, "%u-%u:%lf", &a, &b, &snr) != 3) return;
    Link &link = links_[std::minmax({a - 1, b - 1})];
    link.snr = snr;
    std::uniform_real_distribution<double> angle(0, 2 * M_PI);
    while (link.paths.size() < kPaths) {
      link.paths.push_back({2 * M_PI * dopplerHz_ * std::cos(angle(random_)), angle(random_)});
    }
  }

 private:
  static constexpr double kNoiseDbm = -94, kOutOfReachDbm = -200;
  static constexpr size_t kPaths = 16;

  struct Path {
    double radiansPerSecond, phase;
  };
  struct Link {
    double snr;
    std::vector<Path> paths;
  };

  double DoCalcRxPower(double, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override {
    auto link =
        links_.find(std::minmax({a->GetObject<Node>()->GetId(), b->GetObject<Node>()->GetId()}));
    if (link == links_.end()) return kOutOfReachDbm;
    return kNoiseDbm + link->second.snr + fadeDb(link->second);
  }

  double fadeDb(const Link &link) const {
    if (!fades_) return 0;
    std::complex<double> sum;
    for (auto [speed, phase] : link.paths) {
      sum += std::polar(1.0, speed * Simulator::Now().GetSeconds() + phase);
    }
    double power = std::norm(std::sqrt(riceFactor_) + sum / std::sqrt(kPaths));
    return 10 * std::log10(power / (riceFactor_ + 1));
  }

  int64_t DoAssignStreams(int64_t) override { return 0; }

  std::map<std::pair<unsigned, unsigned>, Link> links_;
  std::mt19937 random_;
  double riceFactor_ = 0, dopplerHz_ = 0;
  bool fades_;
};

// Makes the channel, and returns the radio of each host.
inline std::vector<Ptr<WifiNetDevice>> makeRadios(int count, Ptr<Links> links) {
  RngSeedManager::SetRun(std::stoul(setting("SEED", "1")));
  Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue("256p"));
  NodeContainer nodes(count);
  MobilityHelper().Install(nodes);
  auto channel = CreateObject<YansWifiChannel>();
  channel->SetPropagationLossModel(links);
  channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());

  std::string rate = setting("MCAST_RATE", "6");
  YansWifiPhyHelper phy;
  phy.SetChannel(channel);
  phy.Set("ChannelSettings",
          StringValue(rate == "1" ? "{1, 20, BAND_2_4GHZ, 0}" : "{36, 20, BAND_5GHZ, 0}"));
  phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel", "MinimumRssi",
                                DoubleValue(-101), "Threshold", DoubleValue(0));
  WifiMacHelper mac;
  mac.SetType("ns3::AdhocWifiMac");
  WifiHelper wifi;
  wifi.SetStandard(WIFI_STANDARD_80211n);
  wifi.SetRemoteStationManager(
      "ns3::MinstrelHtWifiManager", "NonUnicastMode",
      StringValue(rate == "1" ? "DsssRate1Mbps" : "OfdmRate" + rate + "Mbps"));
  NetDeviceContainer devices = wifi.Install(phy, mac, nodes);

  std::vector<Ptr<WifiNetDevice>> radios;
  for (int i = 0; i < count; i++) radios.push_back(DynamicCast<WifiNetDevice>(devices.Get(i)));
  return radios;
}

}  // namespace wifin
