package flowproof.engine.equivalence.differential.bench;

import flowproof.engine.testing.OpenVSwitch;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A frame that comes in.
 *
 * @param replies how many frames follow in the conversation, each an answer to the one before
 */
public record IncomingFrame(int port, byte[] frame, String text, int replies) {
    static IncomingFrame of(int port, FrameHeaders headers, int replies) {
        return new IncomingFrame(port, headers.frame(), "in_port=" + port + "," + headers, replies);
    }

    IncomingFrame unanswered() {
        return new IncomingFrame(port, frame, text, 0);
    }

    /** The answer to a frame that really left, so that it undoes NAT. If none did, the peer answers all the same. */
    Optional<IncomingFrame> reply(List<OpenVSwitch.Sent> left) {
        if (replies == 0) {
            return Optional.empty();
        }
        return Stream.concat(left.stream(), Stream.of(new OpenVSwitch.Sent(port == 1 ? 2 : 1, frame)))
                .flatMap(sent ->
                        FrameHeaders.ofIpv4(sent.frame())
                                .map(seen -> of(sent.port(), seen.reply(), replies - 1))
                                .stream())
                .findFirst();
    }
}
