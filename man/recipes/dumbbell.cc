// Hosts of background traffic, and TCP flows that share their bottleneck, in ns-3:
//
//   ./dumbbell --model=MODEL --load=0.5     each host sends a twin of the model
//   ... | ./dumbbell                        or its lines of "time size host", from host 0 on
//
//   senders -- left router == bottleneck == right router -- receivers
//
// selfsim-simulators(7) shows how to build it, and describes what it prints.
#include "stdin-source.hh"

#include <ns3/applications-module.h>
#include <ns3/point-to-point-module.h>

#include <iomanip>

using namespace ns3;

// Only the bottleneck is to delay or drop anything.
static constexpr double ACCESS_SPEEDUP = 100, ACCESS_DELAY = 0.001;
static constexpr uint32_t AMPLE = 1 << 24, SEGMENT = 1448, FRAME = 1502, PORT = 9;

// In seconds. Flows that started together would stay in step.
static constexpr double STAGGER = 0.1, SAMPLING = 0.01;

struct Flow {
    Ptr<BulkSendApplication> sender;
    Ptr<PacketSink> sink;
    double roundTrip = 0;
};

static double roundTrips, samples, delivered;

static void NoteRoundTrip(Flow *flow, Time, Time latest)
{
    flow->roundTrip = latest.GetSeconds();
}

static void Watch(Flow *flow)
{
    flow->sender->GetSocket()->TraceConnectWithoutContext("RTT",
                                                          MakeBoundCallback(NoteRoundTrip, flow));
}

static void Sample(Flow *flow, double until)
{
    roundTrips += flow->roundTrip;
    samples += flow->roundTrip > 0;
    if (Now().GetSeconds() + SAMPLING < until)
        Simulator::Schedule(Seconds(SAMPLING), Sample, flow, until);
}

static void Finish(Flow *flow)
{
    delivered += double(flow->sink->GetTotalRx());
}

// Returns the address of the second node.
static Ipv4Address Connect(Ptr<Node> a, Ptr<Node> b, double rate, double delay, uint32_t buffer)
{
    static Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", DataRateValue(DataRate(uint64_t(8 * rate))));
    link.SetDeviceAttribute("Mtu", UintegerValue(65535));
    link.SetChannelAttribute("Delay", TimeValue(Seconds(delay)));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", QueueSizeValue(QueueSize(PACKETS, buffer - 1)));
    link.DisableFlowControl(); // or a second queue would stand before the link's own
    Ipv4Address address = addresses.Assign(link.Install(a, b)).GetAddress(1);
    addresses.NewNetwork();
    return address;
}

static Ptr<PacketSink> AddSink(Ptr<Node> node, const char *protocol)
{
    PacketSinkHelper sink(protocol, InetSocketAddress(Ipv4Address::GetAny(), PORT));
    return DynamicCast<PacketSink>(sink.Install(node).Get(0));
}

static std::string Text(double number)
{
    std::ostringstream text;
    text << std::setprecision(15) << number;
    return text.str();
}

int main(int argc, char **argv)
{
    double rate = 1.25e6, buffer = 50, delay = 0.018, duration = 60, load = 0.5;
    uint32_t hosts = 4, flows = 2, run = 0;
    std::string model, seed = "1";
    CommandLine options;
    options.AddValue("rate", "of the bottleneck, in bytes a second", rate);
    options.AddValue("buffer", "its packets, with the one being sent", buffer);
    options.AddValue("delay", "its seconds of propagation", delay);
    options.AddValue("hosts", "of background traffic", hosts);
    options.AddValue("flows", "of TCP", flows);
    options.AddValue("duration", "in seconds", duration);
    options.AddValue("model", "of packets, for sstwin; else standard input is read", model);
    options.AddValue("load", "of the twins together, as a share of the rate", load);
    options.AddValue("seed", "of the twins", seed);
    options.AddValue("run", "the number of an independent run, from 0", run);
    options.Parse(argc, argv);
    if (!HavePlainNumbers({"rate", "buffer", "delay", "duration", "load"}, argc, argv))
        return 2;
    if (buffer < 2 || rate < 1 || delay < 0 || !(duration > flows * STAGGER)) {
        std::cerr
            << "the buffer must be 2 or more, the rate 1 or more, the delay not negative, and "
               "the duration more than 0.1 s for each flow\n";
        return 2;
    }
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpNewReno"));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(SEGMENT));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(AMPLE));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(AMPLE));
    Config::SetDefault("ns3::TcpSocketBase::MinRto", TimeValue(MilliSeconds(200)));
    // With a window of one segment, the sender would time out before each delayed acknowledgement,
    // so its window would never grow again.
    Config::SetDefault("ns3::TcpSocket::DelAckCount", UintegerValue(1));

    NodeContainer routers(2), senders(hosts + flows), receivers(hosts + flows);
    InternetStackHelper().InstallAll();
    Connect(routers.Get(0), routers.Get(1), rate, delay, buffer);
    std::vector<InetSocketAddress> peers;
    for (uint32_t i = 0; i < hosts + flows; i++) {
        double fast = ACCESS_SPEEDUP * rate;
        Connect(routers.Get(0), senders.Get(i), fast, ACCESS_DELAY, AMPLE);
        peers.emplace_back(Connect(routers.Get(1), receivers.Get(i), fast, ACCESS_DELAY, AMPLE),
                           PORT);
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    Ptr<PacketList> shared = PacketList::Stream(std::cin, "stdin");
    std::vector<Ptr<StdinSource>> sources;
    std::vector<Ptr<PacketSink>> sinks;
    for (uint32_t h = 0; h < hosts; h++) {
        std::vector<std::string> twin = {
            "sstwin",     "--packets",    "--mtu",    "1472",
            "--duration", Text(duration), "--mean",   Text(load * rate / hosts) + "B/s",
            "-s",         seed,           "--stream", Text(double(run) * hosts + h),
            "--",         model};
        sources.push_back(model.empty()
                              ? CreateObject<StdinSource>(peers[h], shared, std::to_string(h))
                              : CreateObject<StdinSource>(peers[h], PacketList::Command(twin)));
        senders.Get(h)->AddApplication(sources[h]);
        sources[h]->SetStopTime(Seconds(duration));
        sinks.push_back(AddSink(receivers.Get(h), "ns3::UdpSocketFactory"));
    }

    std::vector<Flow> tcp(flows);
    for (uint32_t f = 0; f < flows; f++) {
        BulkSendHelper bulk("ns3::TcpSocketFactory", peers[hosts + f]);
        bulk.SetAttribute("SendSize", UintegerValue(64 * SEGMENT));
        tcp[f].sender =
            DynamicCast<BulkSendApplication>(bulk.Install(senders.Get(hosts + f)).Get(0));
        tcp[f].sink = AddSink(receivers.Get(hosts + f), "ns3::TcpSocketFactory");
        tcp[f].sender->SetStartTime(Seconds(f * STAGGER));
        Simulator::Schedule(Seconds(f * STAGGER) + NanoSeconds(1), Watch, &tcp[f]);
        Simulator::Schedule(Seconds(f * STAGGER), Sample, &tcp[f], duration);
        Simulator::Schedule(Seconds(duration), Finish, &tcp[f]);
    }

    // The last packets may have a full buffer before them.
    Simulator::Stop(Seconds(duration + 3 * ACCESS_DELAY + delay + buffer * FRAME / rate));
    Simulator::Run();
    std::cout << "# what\tof\tvalue\n";
    for (uint32_t h = 0; h < hosts; h++)
        std::cout << "packets\t" << h << '\t' << sources[h]->packets << "\nbytes\t" << h << '\t'
                  << sources[h]->bytes << "\nreceived\t" << h << '\t' << sinks[h]->GetTotalRx()
                  << '\n';
    if (flows > 0)
        std::cout << "throughput\ttcp\t" << Text(std::round(delivered / duration))
                  << "\ndelay\ttcp\t" << (samples > 0 ? std::to_string(roundTrips / samples) : "NA")
                  << '\n';
    Simulator::Destroy();
}
