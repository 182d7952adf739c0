// An ns-3 application that sends a UDP packet for each "time size" line, as sspkt writes them. It
// reads one line ahead, so the trace may be of any length. Times count from when it starts, and
// any marks after the size are passed over.
#pragma once

#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/network-module.h>

#include <cctype>
#include <iostream>
#include <sstream>

class StdinSource : public ns3::Application
{
  public:
    uint64_t packets = 0, bytes = 0;

    explicit StdinSource(const ns3::Address &peer) : peer(peer)
    {
    }

  private:
    static constexpr int64_t LARGEST_DATAGRAM = 65507;

    ns3::Address peer;
    ns3::Ptr<ns3::Socket> socket;
    ns3::EventId next;
    ns3::Time last;
    uint64_t line = 0;

    void StartApplication() override
    {
        socket = ns3::Socket::CreateSocket(GetNode(), ns3::UdpSocketFactory::GetTypeId());
        socket->Connect(peer);
        ReadAhead();
    }

    void StopApplication() override
    {
        next.Cancel();
    }

    void ReadAhead()
    {
        for (std::string text; std::getline(std::cin, text);) {
            line++;
            std::istringstream fields(text);
            if ((fields >> std::ws).eof() || fields.peek() == '#')
                continue;
            long double seconds;
            int64_t size;
            if (!(fields >> seconds >> size) || std::isgraph(fields.peek()) ||
                !(seconds >= 0 && seconds < 9e9))
                Fail("expected a time in seconds and a size in bytes");
            ns3::Time time = ns3::NanoSeconds(std::llround(seconds * 1e9L));
            if (time < last || size < 1 || size > LARGEST_DATAGRAM)
                Fail("the time goes back, or the size is not from 1 to 65507");
            next = ns3::Simulator::Schedule(time - last, &StdinSource::Send, this, uint32_t(size));
            last = time;
            return;
        }
    }

    void Send(uint32_t size)
    {
        if (socket->Send(ns3::Create<ns3::Packet>(size)) < 0)
            Fail("the socket refuses the packet");
        packets++;
        bytes += size;
        ReadAhead();
    }

    [[noreturn]] void Fail(const char *cause) const
    {
        std::cerr << "stdin:" << line << ": " << cause << '\n';
        std::exit(1);
    }
};
