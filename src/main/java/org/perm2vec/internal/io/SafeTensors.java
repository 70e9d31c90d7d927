package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.Tensor;

/** The safetensors layout, for float32 tensors: a length, a JSON header, then raw little-endian values. */
public final class SafeTensors {
    public static final String METADATA = "__metadata__";
    private static final long MAX_BYTES = 1 << 30;

    private SafeTensors() {}

    /** Also adds the format to the model's metadata. */
    public static byte[] encode(Model model, Format format) {
        model.metadata().putAll(Map.of("format", format.name(), "format_version", "" + format.version()));
        return encode(model);
    }

    public static byte[] encode(Model model) {
        ObjectNode header = Json.object();
        ObjectNode metadata = header.putObject(METADATA);
        new TreeMap<>(model.metadata()).forEach(metadata::put);
        Map<String, Tensor> tensors = new TreeMap<>(model.tensors());
        int size = 0;
        for (Map.Entry<String, Tensor> entry : tensors.entrySet()) {
            ObjectNode tensor = header.putObject(entry.getKey()).put("dtype", "F32");
            ArrayNode shape = tensor.putArray("shape");
            Arrays.stream(entry.getValue().shape()).forEach(shape::add);
            int end = size + 4 * entry.getValue().data().length;
            tensor.putArray("data_offsets").add(size).add(end);
            size = end;
        }
        byte[] text = header.toString().getBytes(StandardCharsets.UTF_8);
        int padding = -text.length & 7;
        ByteBuffer bytes = ByteBuffer.allocate(8 + text.length + padding + size).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putLong(text.length + padding).put(text).put(" ".repeat(padding).getBytes(StandardCharsets.UTF_8));
        FloatBuffer values = bytes.asFloatBuffer();
        tensors.values().forEach(tensor -> values.put(tensor.data()));
        return bytes.array();
    }

    /** Reads a file whose metadata names the given format, at this version or an earlier one. */
    public static Model read(Path file, Format format) throws IOException {
        InputFiles.check(file);
        require(Files.size(file) <= MAX_BYTES, file + " is not a " + format.name() + " file: it is over 1 GB");
        return decode(file.toString(), Files.readAllBytes(file), format);
    }

    public static boolean startsWithHeader(byte[] content) {
        return content.length > 8 && content[8] == '{';
    }

    public static JsonNode header(String source, byte[] content) {
        require(startsWithHeader(content), source + " is not a safetensors file");
        long length = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN).getLong();
        require(length > 0 && length <= content.length - 8, source + " is truncated: it ends within its header");
        return Json.parse(Arrays.copyOfRange(content, 8, 8 + (int) length), source);
    }

    public static Model decode(String source, byte[] content, Format format) {
        JsonNode header = header(source, content);
        ByteBuffer bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        int start = 8 + (int) bytes.getLong();
        Map<String, String> metadata = new TreeMap<>();
        header.path(METADATA).forEachEntry((key, value) -> metadata.put(key, value.asText()));
        format.check(source, header.path(METADATA));
        Map<String, Tensor> tensors = new TreeMap<>();
        for (Map.Entry<String, JsonNode> entry : header.properties()) {
            if (entry.getKey().equals(METADATA)) {
                continue;
            }
            String what = source + ": the tensor '" + entry.getKey() + "' ";
            JsonNode tensor = entry.getValue();
            require(tensor.path("dtype").asText().equals("F32"), what + "is not float32");
            int[] shape =
                    tensor.path("shape").valueStream().mapToInt(JsonNode::asInt).toArray();
            double size = Arrays.stream(shape).asDoubleStream().reduce(4, (a, b) -> b < 1 ? Double.NaN : a * b);
            long from = tensor.path("data_offsets").path(0).asLong(-1);
            long to = tensor.path("data_offsets").path(1).asLong(-1);
            require(from >= 0 && (double) (to - from) == size, what + "has offsets that do not match its shape");
            require(to >= from && to <= content.length - start, what + "lies past the end; the file is truncated");
            float[] data = new float[(int) (to - from) / 4];
            bytes.position(start + (int) from).asFloatBuffer().get(data);
            tensors.put(entry.getKey(), new Tensor(shape, data));
        }
        return new Model(source, metadata, tensors);
    }
}
