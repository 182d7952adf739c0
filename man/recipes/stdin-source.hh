// An ns-3 application that sends a UDP packet for each "time size" line, as sspkt writes them. The
// lines come from standard input, or from a PacketList; selfsim-simulators(7) shows how. A list is
// read one line ahead, so it may be of any length. Its times count from when its first source
// starts.
#pragma once

#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/network-module.h>

#include <cctype>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <functional>
#include <iostream>
#include <map>
#include <set>
#include <spawn.h>
#include <sstream>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

class PacketList : public ns3::SimpleRefCount<PacketList>
{
  public:
    // The column that names each packet's source, from 1, if the sources have names.
    size_t sourceColumn = 3;

    // The stream must last as long as the list is read.
    static ns3::Ptr<PacketList> Stream(std::istream &stream, const std::string &name)
    {
        ns3::Ptr<PacketList> list(new PacketList(name), false);
        list->stream = &stream;
        list->identity = &stream == &std::cin ? IdentityOf(STDIN_FILENO)
                                              : Identity{0, reinterpret_cast<uintptr_t>(&stream)};
        return list;
    }

    // A file or a FIFO. Each list of a regular file reads all of it.
    static ns3::Ptr<PacketList> File(const std::string &path)
    {
        ns3::Ptr<PacketList> list(new PacketList(path), false);
        struct stat status;
        if (!(list->file = std::fopen(path.c_str(), "re")) || fstat(fileno(list->file), &status))
            list->Fail(std::strerror(errno));
        if (!S_ISREG(status.st_mode))
            list->identity = IdentityOf(fileno(list->file));
        return list;
    }

    // The output of a program, which is given these words as they are, with no shell.
    static ns3::Ptr<PacketList> Command(std::vector<std::string> words)
    {
        ns3::Ptr<PacketList> list(new PacketList(words.at(0)), false);
        std::vector<char *> argv;
        for (std::string &word : words)
            argv.push_back(word.data());
        argv.push_back(nullptr);
        int ends[2];
        posix_spawn_file_actions_t actions;
        if (pipe(ends) || fcntl(ends[0], F_SETFD, FD_CLOEXEC) ||
            fcntl(ends[1], F_SETFD, FD_CLOEXEC) || !(list->file = fdopen(ends[0], "r")) ||
            (errno = posix_spawn_file_actions_init(&actions)) ||
            (errno = posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO)) ||
            (errno = posix_spawnp(&list->child, argv[0], &actions, nullptr, argv.data(), environ)))
            list->Fail(std::strerror(errno));
        posix_spawn_file_actions_destroy(&actions);
        close(ends[1]);
        return list;
    }

    ~PacketList()
    {
        if (child > 0 && kill(child, SIGTERM) == 0)
            waitpid(child, nullptr, 0);
        if (file)
            std::fclose(file);
        std::free(buffer);
    }

  private:
    friend class StdinSource;
    using Identity = std::pair<uintmax_t, uintmax_t>;
    static constexpr int64_t LARGEST_DATAGRAM = 65507;

    struct Source {
        uint32_t node;
        std::function<bool(uint32_t)> send; // empty once it has stopped
    };

    // What is being read now. Two lists of one stream would each get a part of it.
    // It is never destroyed, as a source may stop while the program exits.
    static inline std::set<Identity> &busy = *new std::set<Identity>;

    std::string name;
    Identity identity{0, reinterpret_cast<uintptr_t>(this)};
    std::istream *stream = nullptr;
    std::FILE *file = nullptr;
    pid_t child = 0;
    char *buffer = nullptr;
    size_t capacity = 0, running = 0;
    uint64_t line = 0;
    ns3::Time last;
    std::map<std::string, Source> sources;

    explicit PacketList(const std::string &name) : name(name)
    {
    }

    static Identity IdentityOf(int descriptor)
    {
        struct stat status = {};
        fstat(descriptor, &status);
        return {status.st_dev, status.st_ino};
    }

    // The first line is read once all the sources that start now have done so.
    void Join(const std::string &who, Source source)
    {
        if (sources.empty()
                ? !busy.insert(identity).second
                : who.empty() || sources.count(who) || sources.count("") || running == 0)
            Fail("two sources would split these packets between them; give each a list of its "
                 "own, or share one list among sources with different names");
        if (sources.empty())
            ns3::Simulator::ScheduleNow(&PacketList::ReadAhead, ns3::Ptr<PacketList>(this));
        sources[who] = source;
        running++;
    }

    void Leave(const std::string &who)
    {
        sources.at(who).send = nullptr;
        if (--running == 0)
            busy.erase(identity);
    }

    bool ReadLine(std::string &text)
    {
        if (stream ? bool(std::getline(*stream, text)) : getline(&buffer, &capacity, file) >= 0) {
            text = stream ? text : buffer;
            line++;
            return true;
        }
        int status = 0;
        if (stream ? stream->bad() || !stream->eof() : std::ferror(file))
            Fail("the list cannot be read");
        if (child > 0 && (waitpid(child, &status, 0) != child || status != 0))
            Fail("the command has failed");
        child = 0;
        return false;
    }

    void ReadAhead()
    {
        for (std::string text; running > 0 && ReadLine(text);) {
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
            std::string who;
            for (size_t column = 3; !sources.count("") && column <= sourceColumn; column++)
                if (!(fields >> who))
                    Fail("expected the name of a source in column " + std::to_string(sourceColumn));
            auto source = sources.find(who);
            ns3::Simulator::ScheduleWithContext(
                source == sources.end() ? ns3::Simulator::GetContext() : source->second.node,
                time - last, &PacketList::Send, ns3::Ptr<PacketList>(this), who, uint32_t(size));
            last = time;
            return;
        }
    }

    void Send(std::string who, uint32_t size)
    {
        auto source = sources.find(who);
        if (source == sources.end() && running > 0)
            Fail("no source named '" + who + "' has started");
        if (source != sources.end() && source->second.send && !source->second.send(size))
            Fail("the socket refuses the packet");
        ReadAhead();
    }

    [[noreturn]] void Fail(const std::string &cause) const
    {
        std::cerr << name << (line ? ":" + std::to_string(line) : "") << ": " << cause << '\n';
        std::exit(1);
    }
};

class StdinSource : public ns3::Application
{
  public:
    uint64_t packets = 0, bytes = 0;

    // With a name it sends only the packets that have it, and else all, passing over their marks.
    explicit StdinSource(const ns3::Address &peer,
                         ns3::Ptr<PacketList> list = PacketList::Stream(std::cin, "stdin"),
                         const std::string &name = "")
        : peer(peer), list(list), name(name)
    {
    }

  private:
    ns3::Address peer;
    ns3::Ptr<PacketList> list;
    std::string name;
    ns3::Ptr<ns3::Socket> socket; // null unless it is running

    void StartApplication() override
    {
        list->Join(name, {GetNode()->GetId(), [this](uint32_t size) { return Send(size); }});
        socket = ns3::Socket::CreateSocket(GetNode(), ns3::UdpSocketFactory::GetTypeId());
        socket->Connect(peer);
    }

    void StopApplication() override
    {
        if (socket)
            list->Leave(name);
        socket = nullptr;
    }

    void DoDispose() override
    {
        StopApplication();
        list = nullptr;
        ns3::Application::DoDispose();
    }

    bool Send(uint32_t size)
    {
        packets++;
        bytes += size;
        return socket->Send(ns3::Create<ns3::Packet>(size)) >= 0;
    }
};

// ns-3 would read --rate=574kbit/s as 574 without a word, so this refuses a unit in these options.
inline bool HavePlainNumbers(const std::set<std::string> &options, int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        char *equals = strchr(argv[i], '='), *end;
        if (!equals || !options.count(std::string(argv[i] + strspn(argv[i], "-"), equals)))
            continue;
        strtod(equals + 1, &end);
        if (*end) {
            std::cerr << argv[i] << " must be a plain number; --help gives its unit\n";
            return false;
        }
    }
    return true;
}
