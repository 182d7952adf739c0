// Runs each flow of standard input as a TCP transfer over a leaf-spine network, in ns-3:
//
//   ssflow --size DIST --hosts 16 --link 1Gbit/s --load 0.5 --duration 1s | ./leafspine
//
// It reads lines of "time size src dst", and writes each again when it ends, with its completion
// time and its slowdown. selfsim-simulators(7) describes the network.
#include "stdin-source.hh"

#include <ns3/point-to-point-module.h>

#include <cstdio>
#include <map>

using namespace ns3;

static constexpr uint32_t AMPLE = 1 << 22, SEGMENT = 1448, HEADERS = 54, PORT = 9;

struct Flow {
    double start;
    uint64_t size, sent, received;
    uint32_t source, destination;
};

static double rate = 1.25e8, delay = 5e-6, buffer = 100;
static uint32_t hosts = 16, leaves = 4, spines = 4;
static NodeContainer nodes;
static std::vector<Ipv4Address> addresses;
static std::map<std::pair<uint32_t, uint16_t>, std::shared_ptr<Flow>> connecting;
static uint64_t lines, unfinished;

static uint32_t LeafOf(uint32_t host)
{
    return uint32_t(uint64_t(host) * leaves / hosts);
}

// Two packets of the handshake cross the path, and then the data, of which each further link holds
// back one frame.
static double TimeAlone(const Flow &flow)
{
    double links = LeafOf(flow.source) == LeafOf(flow.destination) ? 2 : 4;
    double frame = double(std::min<uint64_t>(flow.size, SEGMENT) + HEADERS);
    double bytes = double(flow.size) + std::ceil(double(flow.size) / SEGMENT) * HEADERS;
    return 3 * links * delay + (2 * links * HEADERS + bytes + (links - 1) * frame) / rate;
}

static void Receive(std::shared_ptr<Flow> flow, Ptr<Socket> socket)
{
    for (Ptr<Packet> data; (data = socket->Recv()) && data->GetSize() > 0;) {
        if ((flow->received += data->GetSize()) < flow->size)
            continue;
        double took = Now().GetSeconds() - flow->start;
        std::printf("%.9f\t%llu\t%u\t%u\t%.9f\t%.4f\n", flow->start, (unsigned long long)flow->size,
                    flow->source, flow->destination, took, took / TimeAlone(*flow));
        unfinished--;
        socket->Close();
    }
}

static void Accept(Ptr<Socket> socket, const Address &from)
{
    InetSocketAddress peer = InetSocketAddress::ConvertFrom(from);
    socket->SetRecvCallback(
        MakeBoundCallback(Receive, connecting.at({peer.GetIpv4().Get(), peer.GetPort()})));
}

static void Send(std::shared_ptr<Flow> flow, Ptr<Socket> socket, uint32_t)
{
    uint32_t bytes =
        uint32_t(std::min<uint64_t>(flow->size - flow->sent, socket->GetTxAvailable()));
    if (bytes > 0 && socket->Send(Create<Packet>(bytes)) > 0 && (flow->sent += bytes) == flow->size)
        socket->Close();
}

static void Connected(std::shared_ptr<Flow> flow, Ptr<Socket> socket)
{
    socket->SetSendCallback(MakeBoundCallback(Send, flow));
    Send(flow, socket, 0);
}

static void ReadFlow();

static void Start(std::shared_ptr<Flow> flow)
{
    Ptr<Socket> socket =
        Socket::CreateSocket(nodes.Get(flow->source), TcpSocketFactory::GetTypeId());
    Address own;
    NS_ABORT_MSG_IF(socket->Bind() != 0, "host " << flow->source << " has run out of ports");
    socket->GetSockName(own);
    connecting[{addresses[flow->source].Get(), InetSocketAddress::ConvertFrom(own).GetPort()}] =
        flow;
    socket->SetConnectCallback(MakeBoundCallback(Connected, flow), {});
    socket->Connect(InetSocketAddress(addresses[flow->destination], PORT));
    unfinished++;
    ReadFlow();
}

// Only the next flow is held, so the input may be of any length.
static void ReadFlow()
{
    std::string line;
    do {
        lines++;
        if (!std::getline(std::cin, line))
            return;
    } while (line.empty() || line[0] == '#');
    auto flow = std::make_shared<Flow>();
    std::istringstream fields(line);
    if (!(fields >> flow->start >> flow->size >> flow->source >> flow->destination) ||
        Seconds(flow->start) < Now() || int64_t(flow->size) <= 0 ||
        flow->source == flow->destination || std::max(flow->source, flow->destination) >= hosts) {
        std::cerr << "stdin:" << lines << ": a flow is a time in order, a size above 0, and two "
                  << "different hosts below " << hosts << '\n';
        std::exit(1);
    }
    Simulator::Schedule(Seconds(flow->start) - Now(), Start, flow);
}

// Returns the ends of the link, with their addresses and interfaces.
static Ipv4InterfaceContainer Connect(Ptr<Node> a, Ptr<Node> b)
{
    static Ipv4AddressHelper networks("10.0.0.0", "255.255.255.252");
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", DataRateValue(DataRate(uint64_t(8 * rate))));
    link.SetChannelAttribute("Delay", TimeValue(Seconds(delay)));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", QueueSizeValue(QueueSize(PACKETS, buffer)));
    link.DisableFlowControl(); // or a second queue would stand before the link's own
    Ipv4InterfaceContainer ends = networks.Assign(link.Install(a, b));
    networks.NewNetwork();
    return ends;
}

static Ptr<Ipv4StaticRouting> RoutesAt(const Ipv4InterfaceContainer &link, uint32_t end)
{
    return Ipv4StaticRoutingHelper().GetStaticRouting(link.Get(end).first);
}

// The way to host h leads over spine h modulo their number, so no flow's packets are reordered.
static void BuildNetwork()
{
    nodes.Create(hosts + leaves + spines);
    InternetStackHelper().Install(nodes);
    for (uint32_t h = 0; h < hosts; h++) {
        Ipv4InterfaceContainer link = Connect(nodes.Get(h), nodes.Get(hosts + LeafOf(h)));
        addresses.push_back(link.GetAddress(0));
        RoutesAt(link, 0)->SetDefaultRoute(link.GetAddress(1), link.Get(0).second);
        Ptr<Socket> listener = Socket::CreateSocket(nodes.Get(h), TcpSocketFactory::GetTypeId());
        listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        listener->Listen();
        listener->SetAcceptCallback({}, MakeCallback(Accept));
    }
    for (uint32_t i = 0; i < leaves * spines; i++) {
        uint32_t leaf = i / spines, spine = i % spines;
        Ipv4InterfaceContainer link =
            Connect(nodes.Get(hosts + leaf), nodes.Get(hosts + leaves + spine));
        for (uint32_t h = 0; h < hosts; h++) {
            uint32_t end = LeafOf(h) == leaf;
            if (end == 1 || h % spines == spine)
                RoutesAt(link, end)->AddHostRouteTo(addresses[h], link.GetAddress(1 - end),
                                                    link.Get(end).second);
        }
    }
}

int main(int argc, char **argv)
{
    CommandLine options;
    options.AddValue("hosts", "in all", hosts);
    options.AddValue("leaves", "the switches that share them", leaves);
    options.AddValue("spines", "the switches that join those", spines);
    options.AddValue("rate", "of every link, in bytes a second", rate);
    options.AddValue("delay", "its seconds of propagation", delay);
    options.AddValue("buffer", "the packets that can wait for it", buffer);
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpNewReno"));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(SEGMENT));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(AMPLE));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(AMPLE));
    Config::SetDefault("ns3::TcpSocket::DelAckCount", UintegerValue(1));
    Config::SetDefault("ns3::TcpSocket::ConnCount", UintegerValue(16));
    Config::SetDefault("ns3::TcpSocket::DataRetries", UintegerValue(16));
    // The stock timers suit the Internet, where a round trip is a thousand times as long.
    for (const char *timer :
         {"TcpSocketBase::MinRto", "TcpSocket::ConnTimeout", "RttEstimator::InitialEstimation"})
        Config::SetDefault(std::string("ns3::") + timer, TimeValue(MilliSeconds(10)));
    Config::SetDefault("ns3::TcpSocketBase::MaxSegLifetime", DoubleValue(0.1));
    options.Parse(argc, argv);
    if (!HavePlainNumbers({"rate", "buffer", "delay"}, argc, argv))
        return 2;
    if (hosts < leaves || leaves < 1 || spines < 1 || rate < 1 || buffer < 1 || delay < 0) {
        std::cerr << "there must be a host for each leaf, and the other options must be positive\n";
        return 2;
    }
    BuildNetwork();
    std::printf("# time\tsize\tsrc\tdst\tcompletion\tslowdown\n");
    ReadFlow();
    Simulator::Run();
    Simulator::Destroy();
    if (unfinished > 0)
        std::cerr << "TCP gave up on " << unfinished << " flows; lower the load\n";
    return unfinished > 0;
}
