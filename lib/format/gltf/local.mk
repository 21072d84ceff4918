TOOLKIT += \
	lib/format/gltf/glb.c \
	lib/format/gltf/glb.h \
	lib/format/gltf/gltf-accessors.c \
	lib/format/gltf/gltf-animation.c \
	lib/format/gltf/gltf-curve.c \
	lib/format/gltf/gltf-curve.h \
	lib/format/gltf/gltf-document.c \
	lib/format/gltf/gltf-figure.c \
	lib/format/gltf/gltf-mesh.c \
	lib/format/gltf/gltf-read.c \
	lib/format/gltf/gltf-read.h \
	lib/format/gltf/gltf-write.h
