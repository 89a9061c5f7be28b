// Prints what libxdf reads from a file, for the tests to compare with: a line for each stream and marker.
// The samples (sample x channel) and stamps of stream N go to OUT/N.values and OUT/N.stamps.
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <xdf.h>

int main(int, char** arguments)
{
    Xdf xdf;
    if (xdf.load_xdf(arguments[1]) != 0)
        return 1;
    for (size_t s = 0; s < xdf.streams.size(); s++)
    {
        auto& stream = xdf.streams[s];
        std::printf("stream\t%zu\t%s\t%s\t%.10g", s, stream.info.type.c_str(), stream.info.channel_format.c_str(), stream.info.nominal_srate);
        for (auto& channel : stream.info.channels)
            std::printf("\t%s", channel["label"].c_str());
        std::printf("\n");
        auto name = std::string(arguments[2]) + "/" + std::to_string(s);
        std::ofstream values(name + ".values", std::ios::binary), stamps(name + ".stamps", std::ios::binary);
        for (size_t t = 0; t < stream.time_stamps.size(); t++)
        {
            stamps.write(reinterpret_cast<char*>(&stream.time_stamps[t]), sizeof(double));
            for (auto& channel : stream.time_series)
            {
                double value = channel[t];
                values.write(reinterpret_cast<char*>(&value), sizeof value);
            }
        }
    }
    for (auto& event : xdf.eventMap)
        std::printf("marker\t%.17g\t%s\n", event.first.second, event.first.first.c_str());
}
