// The ring of subnet.bench.ts in ns-3: point-to-point links, IPv4 with static routes, and UDP. Takes the seconds to
// simulate, and prints how many packets have crossed a link.
#include <ns3/applications-module.h>
#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/point-to-point-module.h>

#include <iostream>
#include <vector>

using namespace ns3;

static uint64_t packetHops = 0;

static void CountHop(Ptr<const Packet>) { packetHops++; }

int main(int, char** argv) {
  const uint32_t count = 20, ahead = 4, port = 9;
  NodeContainer nodes(count);
  InternetStackHelper stack;
  stack.SetIpv6StackInstall(false);
  stack.SetRoutingHelper(Ipv4GlobalRoutingHelper());
  stack.Install(nodes);

  PointToPointHelper link;
  link.SetDeviceAttribute("DataRate", StringValue("50kbps"));
  link.SetChannelAttribute("Delay", StringValue("1ms"));
  // Without flow control ns-3 puts no queue discipline above the device's own queue, which is its faster setting.
  link.DisableFlowControl();
  Ipv4AddressHelper networks("10.0.0.0", "255.255.255.0");
  std::vector<Ipv4Address> addresses(count);
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t next = (i + 1) % count;
    addresses[next] = networks.Assign(link.Install(nodes.Get(i), nodes.Get(next))).GetAddress(1);
    networks.NewNetwork();
  }
  Ipv4GlobalRoutingHelper::PopulateRoutingTables();

  PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), port)).Install(nodes);
  for (uint32_t i = 0; i < count; i++) {
    UdpClientHelper source(addresses[(i + ahead) % count], port);
    source.SetAttribute("MaxPackets", UintegerValue(UINT32_MAX));
    source.SetAttribute("Interval", TimeValue(MilliSeconds(200)));
    source.SetAttribute("PacketSize", UintegerValue(100));
    source.Install(nodes.Get(i));
  }
  Config::ConnectWithoutContext("/NodeList/*/DeviceList/*/$ns3::PointToPointNetDevice/PhyRxEnd", MakeCallback(&CountHop));

  Simulator::Stop(Seconds(std::stod(argv[1])));
  Simulator::Run();
  Simulator::Destroy();
  std::cout << packetHops << std::endl;
}
