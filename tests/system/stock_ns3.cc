// What ns-3's own UdpTraceClient sends from the trace in argv[1], as "milliseconds size" lines.
#include <ns3/applications-module.h>
#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/network-module.h>

using namespace ns3;

static void Receive(Ptr<Socket> socket)
{
    while (Ptr<Packet> packet = socket->Recv())
        std::cout << Simulator::Now().GetMilliSeconds() << ' ' << packet->GetSize() << '\n';
}

int main(int, char **argv)
{
    NodeContainer node(1);
    InternetStackHelper().Install(node);
    Ptr<Socket> sink = Socket::CreateSocket(node.Get(0), UdpSocketFactory::GetTypeId());
    sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
    sink->SetRecvCallback(MakeCallback(Receive));

    UdpTraceClientHelper client(Ipv4Address::GetLoopback(), 9, argv[1]);
    client.SetAttribute("MaxPacketSize", UintegerValue(65000));
    client.SetAttribute("TraceLoop", BooleanValue(false));
    client.Install(node);
    Simulator::Run();
    Simulator::Destroy();
}
