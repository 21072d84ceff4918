/* The interface of the NeuronDataReader manual, for POSIX. See NeuronDataReader(3). */
#ifndef NEURON_DATA_READER_H
#define NEURON_DATA_READER_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef unsigned short UINT16;
typedef unsigned int UINT32;
typedef unsigned long long UINT64;
typedef unsigned short USHORT;
typedef unsigned char UCHAR;
typedef unsigned char BYTE;
typedef wchar_t WCHAR;
typedef unsigned int BDR_BOOL;

/*
 * As in the manual, only the library defines the type BOOL, so a host's own does not clash. A
 * program that has none can still write the word. The structures keep their layout whatever it
 * means.
 */
#ifdef BVHDATAREADER_EXPORTS
typedef BDR_BOOL BOOL;
#elif !defined(BOOL) && !defined(__OBJC__) && !defined(OBJC_BOOL_DEFINED)
#define BOOL BDR_BOOL
#endif

#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif
#ifndef CALLBACK
#define CALLBACK
#endif

#ifdef __GNUC__
#define BDR_API __attribute__((visibility("default")))
#else
#define BDR_API
#endif

/* C++ and C99 have unnamed members only as an extension. */
#ifdef __GNUC__
#define BDR_UNNAMED __extension__
#else
#define BDR_UNNAMED
#endif

/* The names that start with an underscore are the manual's. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */

typedef void *SOCKET_REF;

typedef enum _SocketStatus { CS_Running, CS_Starting, CS_OffWork } SocketStatus;

typedef enum _CommandIdentity {
    Cmd_BoneSize,
    Cmd_AvatarName,
    Cmd_FaceDirection,
    Cmd_DataFrequency,
    Cmd_BvhInheritance,
    Cmd_AvatarCount,
    Cmd_CombinationMode,
    Cmd_RegisterEvent,
    Cmd_SetAvatarName,
    /* As the vendor's C header has them. */
    Cmd_BvhInheritanceTxt = Cmd_BvhInheritance,
    Cmd_UnRegisterEvent = Cmd_SetAvatarName
} CmdId;

typedef enum _SensorCombinationModes {
    SC_ArmOnly,
    SC_UpperBody,
    SC_FullBody
} SensorCombinationModes;

#pragma pack(push, 1)

typedef union _BvhOutputDataVersion {
    UINT32 _VersionMask;
    BDR_UNNAMED struct {
        BYTE BuildNumb, Revision, Minor, Major;
    };
} BVH_DATA_VER;

/* Frames of every version and string frames all come with this header. */
typedef struct _BvhDataHeader {
    UINT16 HeaderToken1; /* 0xDDFF */
    BVH_DATA_VER DataVersion;
    UINT32 DataCount;
    BDR_BOOL WithDisp;
    BDR_BOOL WithReference;
    UINT32 AvatarIndex;
    UCHAR AvatarName[32]; /* always ends with a NUL */
    UINT32 Reserved1;
    UINT32 Reserved2;    /* the frame index, if DataVersion.Minor is 1 */
    UINT16 HeaderToken2; /* 0xEEFF */
} BvhDataHeader;

typedef struct _CommandPack {
    UINT16 Token1; /* 0xAAFF */
    UINT32 DataVersion;
    UINT32 DataLength;
    UINT32 DataCount;
    CmdId CommandId;
    UCHAR CmdParaments[40]; /* as sent: little-endian */
    UINT32 Reserved1;
    UINT16 Token2; /* 0xBBFF */
} CommandPack;

typedef struct _CmdResponseBoneSize {
    UCHAR BoneName[60];
    float BoneLength;
} CmdResponseBoneSize;

#pragma pack(pop)

/* NOLINTEND(bugprone-reserved-identifier) */

/* They run on the socket's own thread. What they are given lasts until they return. */
typedef void(CALLBACK *FrameDataReceived)(void *customedObj, SOCKET_REF sender,
                                          BvhDataHeader *header, float *data);
typedef void(CALLBACK *CommandDataReceived)(void *customedObj, SOCKET_REF sender, CommandPack *pack,
                                            void *data);
typedef void(CALLBACK *SocketStatusChanged)(void *customedObj, SOCKET_REF sender,
                                            SocketStatus status, char *message);

BDR_API void BRRegisterFrameDataCallback(void *customedObj, FrameDataReceived handle);
BDR_API void BRRegisterCommandDataCallback(void *customedObj, CommandDataReceived handle);
BDR_API void BRRegisterSocketStatusCallback(void *customedObj, SocketStatusChanged handle);

/* NULL on failure. */
BDR_API SOCKET_REF BRConnectTo(const char *serverIP, int nPort);
BDR_API SOCKET_REF BRStartUDPServiceAt(int nPort);

/* From any thread or callback, any number of times. */
BDR_API void BRCloseSocket(SOCKET_REF sockRef);
BDR_API SocketStatus BRGetSocketStatus(SOCKET_REF sockRef);

/* TCP only. The reply comes through the command callback. */
BDR_API BDR_BOOL BRCommandFetchAvatarDataFromServer(SOCKET_REF sockRef, int avatarIndex,
                                                    CmdId cmdId);
BDR_API BDR_BOOL BRCommandFetchDataFromServer(SOCKET_REF sockRef, CmdId cmdId);
BDR_API BDR_BOOL BRRegisterAutoSyncParmeter(SOCKET_REF sockRef, CmdId cmdId);
BDR_API BDR_BOOL BRUnregisterAutoSyncParmeter(SOCKET_REF sockRef, CmdId cmdId);

BDR_API char *BRGetLastErrorMessage(void);

#ifdef __cplusplus
}
#endif

#endif
