namespace SignalFlow;

/// <summary>A node that cuts a signal into epochs.</summary>
internal interface ICutter
{
    /// <summary>Equal for cutters whose n-th epochs belong together, so that their branches can be joined.</summary>
    string Grid { get; }
}
