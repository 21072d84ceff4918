TOOLKIT += \
	lib/format/gltf/glb.c \
	lib/format/gltf/glb.h \
	lib/format/gltf/gltf-animation.c \
	lib/format/gltf/gltf-figure.c \
	lib/format/gltf/gltf-mesh.c \
	lib/format/gltf/gltf-write.h
