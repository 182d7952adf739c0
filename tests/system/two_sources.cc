// Two sources whose lists are given as stdin, file:PATH, or the words of a command between commas.
#include "stdin-source.hh"

#include <ns3/point-to-point-module.h>

using namespace ns3;

static Ptr<StdinSource> Source(const Address &peer, const std::string &kind)
{
    if (kind == "stdin")
        return CreateObject<StdinSource>(peer);
    if (kind.rfind("file:", 0) == 0)
        return CreateObject<StdinSource>(peer, PacketList::File(kind.substr(5)));
    std::vector<std::string> words;
    std::istringstream list(kind);
    for (std::string word; std::getline(list, word, ',');)
        words.push_back(word);
    return CreateObject<StdinSource>(peer, PacketList::Command(words));
}

int main(int, char **argv)
{
    NodeContainer nodes(2);
    NetDeviceContainer devices = PointToPointHelper().Install(nodes);
    InternetStackHelper().Install(nodes);
    Ipv4InterfaceContainer ends = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    Ptr<StdinSource> sources[2];
    for (int i = 0; i < 2; i++) {
        sources[i] = Source(InetSocketAddress(ends.GetAddress(1 - i), 9), argv[1 + i]);
        nodes.Get(i)->AddApplication(sources[i]);
    }
    Simulator::Run();
    std::cout << sources[0]->bytes << ' ' << sources[1]->bytes << '\n';
    Simulator::Destroy();
}
