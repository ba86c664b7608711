using System.Device.Gpio;
using System.Device.Pwm;
using System.Security.Cryptography;
using Fsw.Board.Pins;
using Fsw.Board.Setup;
using Fsw.Board.Sockets;
using nanoFramework.Hardware.Esp32;

namespace Fsw.Board.Device;

public static class Program
{
    public static void Main()
    {
        BoardSettings settings = Settings.OfThisBoard();
        Firmware.Run(settings, new GpioPins(new GpioController(), CreateChannel), new Esp32Host(), new WifiBroker(settings), DatagramSocket.Open, HMACSHA256.HashData);
    }

    private static PwmChannel CreateChannel(int pin, int number, int frequencyHz, double duty)
    {
        Configuration.SetPinFunction(pin, DeviceFunction.PWM1 + (number - 1) * (DeviceFunction.PWM2 - DeviceFunction.PWM1));
        return PwmChannel.CreateFromPin(pin, frequencyHz, duty);
    }
}
