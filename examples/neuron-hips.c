/*
 * Prints where the hips are, for as long as an Axis server sends. See NeuronDataReader(3).
 *
 *     cc neuron-hips.c -o neuron-hips -lNeuronDataReader -pthread
 *     ./neuron-hips axis-pc 7001
 */
#include <NeuronDataReader.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void CALLBACK print_hips(void *file, SOCKET_REF sender, BvhDataHeader *header, float *data)
{
    const float *hips = header->WithReference ? data + 6 : data;

    (void)sender;
    fprintf((FILE *)file, "%s %.1f %.1f %.1f\n", (char *)header->AvatarName, hips[0], hips[1],
            hips[2]);
}

int main(int argc, char **argv)
{
    BRRegisterFrameDataCallback(stdout, print_hips);
    SOCKET_REF server = BRConnectTo(argc > 1 ? argv[1] : "localhost",
                                    argc > 2 ? (int)strtol(argv[2], NULL, 10) : 7001);
    if (!server) {
        fprintf(stderr, "%s\n", BRGetLastErrorMessage());
        return 1;
    }
    while (BRGetSocketStatus(server) == CS_Running)
        sleep(1);
    BRCloseSocket(server);
    return 0;
}
