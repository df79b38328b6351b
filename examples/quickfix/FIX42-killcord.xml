<!-- Generated from the tables in libs/fix. Do not edit. -->
<fix type="FIX" major="4" minor="2" servicepack="0">
  <header>
    <field name="BeginString" required="Y"/>
    <field name="BodyLength" required="Y"/>
    <field name="MsgType" required="Y"/>
    <field name="SenderCompID" required="Y"/>
    <field name="TargetCompID" required="Y"/>
    <field name="MsgSeqNum" required="Y"/>
    <field name="SendingTime" required="Y"/>
    <field name="OnBehalfOfCompID" required="N"/>
    <field name="DeliverToCompID" required="N"/>
    <field name="SecureDataLen" required="N"/>
    <field name="SecureData" required="N"/>
    <field name="SenderSubID" required="N"/>
    <field name="SenderLocationID" required="N"/>
    <field name="TargetSubID" required="N"/>
    <field name="TargetLocationID" required="N"/>
    <field name="OnBehalfOfSubID" required="N"/>
    <field name="OnBehalfOfLocationID" required="N"/>
    <field name="DeliverToSubID" required="N"/>
    <field name="DeliverToLocationID" required="N"/>
    <field name="PossDupFlag" required="N"/>
    <field name="PossResend" required="N"/>
    <field name="OrigSendingTime" required="N"/>
    <field name="XmlDataLen" required="N"/>
    <field name="XmlData" required="N"/>
    <field name="MessageEncoding" required="N"/>
    <field name="LastMsgSeqNumProcessed" required="N"/>
    <field name="OnBehalfOfSendingTime" required="N"/>
  </header>
  <messages>
    <message name="Heartbeat" msgtype="0" msgcat="admin">
      <field name="TestReqID" required="N"/>
    </message>
    <message name="TestRequest" msgtype="1" msgcat="admin">
      <field name="TestReqID" required="Y"/>
    </message>
    <message name="ResendRequest" msgtype="2" msgcat="admin">
      <field name="BeginSeqNo" required="Y"/>
      <field name="EndSeqNo" required="Y"/>
    </message>
    <message name="Reject" msgtype="3" msgcat="admin">
      <field name="RefSeqNum" required="Y"/>
      <field name="RefTagID" required="N"/>
      <field name="RefMsgType" required="N"/>
      <field name="SessionRejectReason" required="N"/>
      <field name="Text" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
    </message>
    <message name="SequenceReset" msgtype="4" msgcat="admin">
      <field name="GapFillFlag" required="N"/>
      <field name="NewSeqNo" required="Y"/>
    </message>
    <message name="Logout" msgtype="5" msgcat="admin">
      <field name="Text" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
    </message>
    <message name="ExecutionReport" msgtype="8" msgcat="app">
      <field name="OrderID" required="Y"/>
      <field name="SecondaryOrderID" required="N"/>
      <field name="ClOrdID" required="N"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="ClientID" required="N"/>
      <field name="ExecBroker" required="N"/>
      <group name="NoContraBrokers" required="N">
        <field name="ContraBroker" required="N"/>
        <field name="ContraTrader" required="N"/>
        <field name="ContraTradeQty" required="N"/>
        <field name="ContraTradeTime" required="N"/>
      </group>
      <field name="ListID" required="N"/>
      <field name="ExecID" required="Y"/>
      <field name="ExecTransType" required="Y"/>
      <field name="ExecRefID" required="N"/>
      <field name="ExecType" required="Y"/>
      <field name="OrdStatus" required="Y"/>
      <field name="OrdRejReason" required="N"/>
      <field name="ExecRestatementReason" required="N"/>
      <field name="Account" required="N"/>
      <field name="SettlmntTyp" required="N"/>
      <field name="FutSettDate" required="N"/>
      <field name="Symbol" required="Y"/>
      <field name="SymbolSfx" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="IDSource" required="N"/>
      <field name="SecurityType" required="N"/>
      <field name="MaturityMonthYear" required="N"/>
      <field name="MaturityDay" required="N"/>
      <field name="PutOrCall" required="N"/>
      <field name="StrikePrice" required="N"/>
      <field name="OptAttribute" required="N"/>
      <field name="ContractMultiplier" required="N"/>
      <field name="CouponRate" required="N"/>
      <field name="SecurityExchange" required="N"/>
      <field name="Issuer" required="N"/>
      <field name="EncodedIssuerLen" required="N"/>
      <field name="EncodedIssuer" required="N"/>
      <field name="SecurityDesc" required="N"/>
      <field name="EncodedSecurityDescLen" required="N"/>
      <field name="EncodedSecurityDesc" required="N"/>
      <field name="Side" required="Y"/>
      <field name="OrderQty" required="N"/>
      <field name="CashOrderQty" required="N"/>
      <field name="OrdType" required="N"/>
      <field name="Price" required="N"/>
      <field name="StopPx" required="N"/>
      <field name="PegDifference" required="N"/>
      <field name="DiscretionInst" required="N"/>
      <field name="DiscretionOffset" required="N"/>
      <field name="Currency" required="N"/>
      <field name="ComplianceID" required="N"/>
      <field name="SolicitedFlag" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="EffectiveTime" required="N"/>
      <field name="ExpireDate" required="N"/>
      <field name="ExpireTime" required="N"/>
      <field name="ExecInst" required="N"/>
      <field name="Rule80A" required="N"/>
      <field name="LastShares" required="N"/>
      <field name="LastPx" required="N"/>
      <field name="LastSpotRate" required="N"/>
      <field name="LastForwardPoints" required="N"/>
      <field name="LastMkt" required="N"/>
      <field name="TradingSessionID" required="N"/>
      <field name="LastCapacity" required="N"/>
      <field name="LeavesQty" required="Y"/>
      <field name="CumQty" required="Y"/>
      <field name="AvgPx" required="Y"/>
      <field name="DayOrderQty" required="N"/>
      <field name="DayCumQty" required="N"/>
      <field name="DayAvgPx" required="N"/>
      <field name="GTBookingInst" required="N"/>
      <field name="TradeDate" required="N"/>
      <field name="TransactTime" required="N"/>
      <field name="ReportToExch" required="N"/>
      <field name="Commission" required="N"/>
      <field name="CommType" required="N"/>
      <field name="GrossTradeAmt" required="N"/>
      <field name="SettlCurrAmt" required="N"/>
      <field name="SettlCurrency" required="N"/>
      <field name="SettlCurrFxRate" required="N"/>
      <field name="SettlCurrFxRateCalc" required="N"/>
      <field name="HandlInst" required="N"/>
      <field name="MinQty" required="N"/>
      <field name="MaxFloor" required="N"/>
      <field name="OpenClose" required="N"/>
      <field name="MaxShow" required="N"/>
      <field name="Text" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
      <field name="FutSettDate2" required="N"/>
      <field name="OrderQty2" required="N"/>
      <field name="ClearingFirm" required="N"/>
      <field name="ClearingAccount" required="N"/>
      <field name="MultiLegReportingType" required="N"/>
      <field name="MassStatusReqID" required="N"/>
      <field name="TotNumReports" required="N"/>
      <field name="LastRptRequested" required="N"/>
      <field name="AuctionType" required="N"/>
      <field name="RoutingEligibility" required="N"/>
      <field name="RoutingInst" required="N"/>
      <field name="ExecutingParticipantID" required="N"/>
    </message>
    <message name="OrderCancelReject" msgtype="9" msgcat="app">
      <field name="OrderID" required="Y"/>
      <field name="SecondaryOrderID" required="N"/>
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="OrdStatus" required="Y"/>
      <field name="ClientID" required="N"/>
      <field name="ExecBroker" required="N"/>
      <field name="ListID" required="N"/>
      <field name="Account" required="N"/>
      <field name="TransactTime" required="N"/>
      <field name="CxlRejResponseTo" required="Y"/>
      <field name="CxlRejReason" required="N"/>
      <field name="Text" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
    </message>
    <message name="Logon" msgtype="A" msgcat="admin">
      <field name="EncryptMethod" required="Y"/>
      <field name="HeartBtInt" required="Y"/>
      <field name="RawDataLength" required="N"/>
      <field name="RawData" required="N"/>
      <field name="ResetSeqNumFlag" required="N"/>
      <field name="MaxMessageSize" required="N"/>
      <group name="NoMsgTypes" required="N">
        <field name="RefMsgType" required="N"/>
        <field name="MsgDirection" required="N"/>
      </group>
      <field name="Username" required="N"/>
      <field name="Password" required="N"/>
    </message>
    <message name="NewOrderSingle" msgtype="D" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="SymbolSfx" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="IDSource" required="N"/>
      <field name="SecurityType" required="N"/>
      <field name="MaturityMonthYear" required="N"/>
      <field name="MaturityDay" required="N"/>
      <field name="PutOrCall" required="N"/>
      <field name="StrikePrice" required="N"/>
      <field name="OptAttribute" required="N"/>
      <field name="ContractMultiplier" required="N"/>
      <field name="CouponRate" required="N"/>
      <field name="SecurityExchange" required="N"/>
      <field name="Issuer" required="N"/>
      <field name="EncodedIssuerLen" required="N"/>
      <field name="EncodedIssuer" required="N"/>
      <field name="SecurityDesc" required="N"/>
      <field name="EncodedSecurityDescLen" required="N"/>
      <field name="EncodedSecurityDesc" required="N"/>
      <field name="Side" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="OrderQty" required="Y"/>
      <field name="Rule80A" required="Y"/>
      <field name="ProcessCode" required="N"/>
      <field name="PrevClosePx" required="N"/>
      <field name="IOIid" required="N"/>
      <field name="QuoteID" required="N"/>
      <field name="ClientID" required="N"/>
      <field name="ExecBroker" required="N"/>
      <field name="Account" required="N"/>
      <group name="NoAllocs" required="N">
        <field name="AllocAccount" required="N"/>
        <field name="AllocShares" required="N"/>
      </group>
      <field name="SettlmntTyp" required="N"/>
      <field name="FutSettDate" required="N"/>
      <field name="HandlInst" required="N"/>
      <field name="ExecInst" required="N"/>
      <field name="MinQty" required="N"/>
      <field name="MaxFloor" required="N"/>
      <field name="ExDestination" required="N"/>
      <group name="NoTradingSessions" required="N">
        <field name="TradingSessionID" required="N"/>
      </group>
      <field name="TransactTime" required="N"/>
      <field name="CashOrderQty" required="N"/>
      <field name="Price" required="N"/>
      <field name="StopPx" required="N"/>
      <field name="Currency" required="N"/>
      <field name="ComplianceID" required="N"/>
      <field name="SolicitedFlag" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="EffectiveTime" required="N"/>
      <field name="ExpireDate" required="N"/>
      <field name="ExpireTime" required="N"/>
      <field name="GTBookingInst" required="N"/>
      <field name="Commission" required="N"/>
      <field name="CommType" required="N"/>
      <field name="ForexReq" required="N"/>
      <field name="SettlCurrency" required="N"/>
      <field name="FutSettDate2" required="N"/>
      <field name="OrderQty2" required="N"/>
      <field name="OpenClose" required="N"/>
      <field name="CoveredOrUncovered" required="N"/>
      <field name="CustomerOrFirm" required="N"/>
      <field name="MaxShow" required="N"/>
      <field name="PegDifference" required="N"/>
      <field name="DiscretionInst" required="N"/>
      <field name="DiscretionOffset" required="N"/>
      <field name="ClearingFirm" required="N"/>
      <field name="ClearingAccount" required="N"/>
      <field name="LocateReqd" required="N"/>
      <field name="Text" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
      <field name="RoutingEligibility" required="N"/>
      <field name="RoutingInst" required="N"/>
      <field name="ExecutingParticipantID" required="N"/>
    </message>
    <message name="OrderCancelRequest" msgtype="F" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="OrderID" required="N"/>
      <field name="ListID" required="N"/>
      <field name="Account" required="N"/>
      <field name="ClientID" required="N"/>
      <field name="ExecBroker" required="N"/>
      <field name="Symbol" required="N"/>
      <field name="SymbolSfx" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="IDSource" required="N"/>
      <field name="SecurityType" required="N"/>
      <field name="MaturityMonthYear" required="N"/>
      <field name="MaturityDay" required="N"/>
      <field name="PutOrCall" required="N"/>
      <field name="StrikePrice" required="N"/>
      <field name="OptAttribute" required="N"/>
      <field name="ContractMultiplier" required="N"/>
      <field name="CouponRate" required="N"/>
      <field name="SecurityExchange" required="N"/>
      <field name="Issuer" required="N"/>
      <field name="EncodedIssuerLen" required="N"/>
      <field name="EncodedIssuer" required="N"/>
      <field name="SecurityDesc" required="N"/>
      <field name="EncodedSecurityDescLen" required="N"/>
      <field name="EncodedSecurityDesc" required="N"/>
      <field name="Side" required="N"/>
      <field name="TransactTime" required="N"/>
      <field name="OrderQty" required="N"/>
      <field name="CashOrderQty" required="N"/>
      <field name="ComplianceID" required="N"/>
      <field name="SolicitedFlag" required="N"/>
      <field name="Rule80A" required="N"/>
      <field name="Text" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
    </message>
    <message name="OrderCancelReplaceRequest" msgtype="G" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="OrderID" required="N"/>
      <field name="ListID" required="N"/>
      <field name="Symbol" required="N"/>
      <field name="SymbolSfx" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="IDSource" required="N"/>
      <field name="SecurityType" required="N"/>
      <field name="MaturityMonthYear" required="N"/>
      <field name="MaturityDay" required="N"/>
      <field name="PutOrCall" required="N"/>
      <field name="StrikePrice" required="N"/>
      <field name="OptAttribute" required="N"/>
      <field name="ContractMultiplier" required="N"/>
      <field name="CouponRate" required="N"/>
      <field name="SecurityExchange" required="N"/>
      <field name="Issuer" required="N"/>
      <field name="EncodedIssuerLen" required="N"/>
      <field name="EncodedIssuer" required="N"/>
      <field name="SecurityDesc" required="N"/>
      <field name="EncodedSecurityDescLen" required="N"/>
      <field name="EncodedSecurityDesc" required="N"/>
      <field name="Side" required="N"/>
      <field name="OrdType" required="Y"/>
      <field name="OrderQty" required="Y"/>
      <field name="Rule80A" required="N"/>
      <field name="ClientID" required="N"/>
      <field name="ExecBroker" required="N"/>
      <field name="Account" required="N"/>
      <group name="NoAllocs" required="N">
        <field name="AllocAccount" required="N"/>
        <field name="AllocShares" required="N"/>
      </group>
      <field name="SettlmntTyp" required="N"/>
      <field name="FutSettDate" required="N"/>
      <field name="HandlInst" required="N"/>
      <field name="ExecInst" required="N"/>
      <field name="MinQty" required="N"/>
      <field name="MaxFloor" required="N"/>
      <field name="ExDestination" required="N"/>
      <group name="NoTradingSessions" required="N">
        <field name="TradingSessionID" required="N"/>
      </group>
      <field name="TransactTime" required="N"/>
      <field name="CashOrderQty" required="N"/>
      <field name="Price" required="N"/>
      <field name="StopPx" required="N"/>
      <field name="Currency" required="N"/>
      <field name="ComplianceID" required="N"/>
      <field name="SolicitedFlag" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="EffectiveTime" required="N"/>
      <field name="ExpireDate" required="N"/>
      <field name="ExpireTime" required="N"/>
      <field name="GTBookingInst" required="N"/>
      <field name="Commission" required="N"/>
      <field name="CommType" required="N"/>
      <field name="ForexReq" required="N"/>
      <field name="SettlCurrency" required="N"/>
      <field name="FutSettDate2" required="N"/>
      <field name="OrderQty2" required="N"/>
      <field name="OpenClose" required="N"/>
      <field name="CoveredOrUncovered" required="N"/>
      <field name="CustomerOrFirm" required="N"/>
      <field name="MaxShow" required="N"/>
      <field name="PegDifference" required="N"/>
      <field name="DiscretionInst" required="N"/>
      <field name="DiscretionOffset" required="N"/>
      <field name="ClearingFirm" required="N"/>
      <field name="ClearingAccount" required="N"/>
      <field name="LocateReqd" required="N"/>
      <field name="Text" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
      <field name="RoutingEligibility" required="N"/>
      <field name="RoutingInst" required="N"/>
      <field name="ExecutingParticipantID" required="N"/>
    </message>
    <message name="OrderStatusRequest" msgtype="H" msgcat="app">
      <field name="OrderID" required="N"/>
      <field name="ClOrdID" required="N"/>
      <field name="ClientID" required="N"/>
      <field name="Account" required="N"/>
      <field name="ExecBroker" required="N"/>
      <field name="Symbol" required="N"/>
      <field name="SymbolSfx" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="IDSource" required="N"/>
      <field name="SecurityType" required="N"/>
      <field name="MaturityMonthYear" required="N"/>
      <field name="MaturityDay" required="N"/>
      <field name="PutOrCall" required="N"/>
      <field name="StrikePrice" required="N"/>
      <field name="OptAttribute" required="N"/>
      <field name="ContractMultiplier" required="N"/>
      <field name="CouponRate" required="N"/>
      <field name="SecurityExchange" required="N"/>
      <field name="Issuer" required="N"/>
      <field name="EncodedIssuerLen" required="N"/>
      <field name="EncodedIssuer" required="N"/>
      <field name="SecurityDesc" required="N"/>
      <field name="EncodedSecurityDescLen" required="N"/>
      <field name="EncodedSecurityDesc" required="N"/>
      <field name="Side" required="N"/>
    </message>
    <message name="OrderMassStatusRequest" msgtype="AF" msgcat="app">
      <field name="MassStatusReqID" required="N"/>
      <field name="MassStatusReqType" required="N"/>
      <field name="ClOrdID" required="N"/>
      <field name="Account" required="N"/>
      <field name="TradingSessionID" required="N"/>
      <field name="Symbol" required="N"/>
      <field name="SymbolSfx" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="IDSource" required="N"/>
      <field name="SecurityType" required="N"/>
      <field name="MaturityMonthYear" required="N"/>
      <field name="MaturityDay" required="N"/>
      <field name="PutOrCall" required="N"/>
      <field name="StrikePrice" required="N"/>
      <field name="OptAttribute" required="N"/>
      <field name="ContractMultiplier" required="N"/>
      <field name="CouponRate" required="N"/>
      <field name="SecurityExchange" required="N"/>
      <field name="Issuer" required="N"/>
      <field name="EncodedIssuerLen" required="N"/>
      <field name="EncodedIssuer" required="N"/>
      <field name="SecurityDesc" required="N"/>
      <field name="EncodedSecurityDescLen" required="N"/>
      <field name="EncodedSecurityDesc" required="N"/>
      <field name="Side" required="N"/>
      <field name="TransactTime" required="N"/>
    </message>
    <message name="AuctionRequest" msgtype="PI" msgcat="app">
      <field name="Symbol" required="Y"/>
      <field name="SymbolSfx" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="IDSource" required="N"/>
      <field name="SecurityType" required="N"/>
      <field name="MaturityMonthYear" required="N"/>
      <field name="MaturityDay" required="N"/>
      <field name="PutOrCall" required="N"/>
      <field name="StrikePrice" required="N"/>
      <field name="OptAttribute" required="N"/>
      <field name="ContractMultiplier" required="N"/>
      <field name="CouponRate" required="N"/>
      <field name="SecurityExchange" required="N"/>
      <field name="Issuer" required="N"/>
      <field name="EncodedIssuerLen" required="N"/>
      <field name="EncodedIssuer" required="N"/>
      <field name="SecurityDesc" required="N"/>
      <field name="EncodedSecurityDescLen" required="N"/>
      <field name="EncodedSecurityDesc" required="N"/>
      <field name="Side" required="Y"/>
      <field name="OrderQty" required="Y"/>
      <field name="Price" required="Y"/>
      <field name="AuctionType" required="Y"/>
      <field name="OrdType" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="ExpireDate" required="N"/>
      <field name="ExecInst" required="N"/>
      <field name="HandlInst" required="N"/>
      <field name="TransactTime" required="N"/>
      <field name="Account" required="N"/>
      <field name="Text" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
      <group name="NoAuctionOrders" required="N">
        <field name="ClOrdID" required="N"/>
        <field name="Rule80A" required="N"/>
        <field name="OpenClose" required="N"/>
      </group>
    </message>
    <message name="BusinessMessageReject" msgtype="j" msgcat="app">
      <field name="RefSeqNum" required="N"/>
      <field name="RefMsgType" required="Y"/>
      <field name="BusinessRejectRefID" required="N"/>
      <field name="BusinessRejectReason" required="Y"/>
      <field name="Text" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
    </message>
  </messages>
  <trailer>
    <field name="SignatureLength" required="N"/>
    <field name="Signature" required="N"/>
    <field name="CheckSum" required="Y"/>
  </trailer>
  <components/>
  <fields>
    <field number="1" name="Account" type="STRING"/>
    <field number="6" name="AvgPx" type="PRICE"/>
    <field number="7" name="BeginSeqNo" type="INT"/>
    <field number="8" name="BeginString" type="STRING"/>
    <field number="9" name="BodyLength" type="INT"/>
    <field number="10" name="CheckSum" type="STRING"/>
    <field number="11" name="ClOrdID" type="STRING"/>
    <field number="12" name="Commission" type="AMT"/>
    <field number="13" name="CommType" type="CHAR">
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
    </field>
    <field number="14" name="CumQty" type="QTY"/>
    <field number="15" name="Currency" type="CURRENCY"/>
    <field number="16" name="EndSeqNo" type="INT"/>
    <field number="17" name="ExecID" type="STRING"/>
    <field number="18" name="ExecInst" type="MULTIPLEVALUESTRING">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
      <value enum="7"/>
      <value enum="8"/>
      <value enum="9"/>
      <value enum="A"/>
      <value enum="B"/>
      <value enum="C"/>
      <value enum="D"/>
      <value enum="E"/>
      <value enum="F"/>
      <value enum="G"/>
      <value enum="I"/>
      <value enum="L"/>
      <value enum="M"/>
      <value enum="N"/>
      <value enum="O"/>
      <value enum="P"/>
      <value enum="R"/>
      <value enum="S"/>
      <value enum="T"/>
      <value enum="U"/>
      <value enum="V"/>
      <value enum="W"/>
      <value enum="f" description="INTERMARKET_SWEEP"/>
    </field>
    <field number="19" name="ExecRefID" type="STRING"/>
    <field number="20" name="ExecTransType" type="CHAR">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
    </field>
    <field number="21" name="HandlInst" type="CHAR">
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
    </field>
    <field number="22" name="IDSource" type="STRING">
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
      <value enum="7"/>
      <value enum="8"/>
      <value enum="9"/>
    </field>
    <field number="23" name="IOIid" type="STRING"/>
    <field number="29" name="LastCapacity" type="CHAR">
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
    </field>
    <field number="30" name="LastMkt" type="EXCHANGE"/>
    <field number="31" name="LastPx" type="PRICE"/>
    <field number="32" name="LastShares" type="QTY"/>
    <field number="34" name="MsgSeqNum" type="INT"/>
    <field number="35" name="MsgType" type="STRING"/>
    <field number="36" name="NewSeqNo" type="INT"/>
    <field number="37" name="OrderID" type="STRING"/>
    <field number="38" name="OrderQty" type="QTY"/>
    <field number="39" name="OrdStatus" type="CHAR">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
      <value enum="7"/>
      <value enum="8"/>
      <value enum="9"/>
      <value enum="A"/>
      <value enum="B"/>
      <value enum="C"/>
      <value enum="D"/>
      <value enum="E"/>
      <value enum="I" description="SESSION_ORDER_CANCELED"/>
      <value enum="T" description="CANCELED_BY_TRADE_PREVENTION"/>
      <value enum="M" description="CANCELED_BY_MARKET_OPERATIONS"/>
      <value enum="P" description="EXPOSED"/>
      <value enum="L" description="ROUTED"/>
      <value enum="Q" description="DIRECTED"/>
    </field>
    <field number="40" name="OrdType" type="CHAR">
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
      <value enum="7"/>
      <value enum="8"/>
      <value enum="9"/>
      <value enum="A"/>
      <value enum="B"/>
      <value enum="C"/>
      <value enum="D"/>
      <value enum="E"/>
      <value enum="F"/>
      <value enum="G"/>
      <value enum="H"/>
      <value enum="I"/>
      <value enum="P"/>
      <value enum="O" description="MARKET_ON_OPENING"/>
      <value enum="K" description="TOP"/>
    </field>
    <field number="41" name="OrigClOrdID" type="STRING"/>
    <field number="43" name="PossDupFlag" type="BOOLEAN"/>
    <field number="44" name="Price" type="PRICE"/>
    <field number="45" name="RefSeqNum" type="INT"/>
    <field number="47" name="Rule80A" type="CHAR">
      <value enum="A"/>
      <value enum="B"/>
      <value enum="C"/>
      <value enum="D"/>
      <value enum="E"/>
      <value enum="F"/>
      <value enum="H"/>
      <value enum="I"/>
      <value enum="J"/>
      <value enum="K"/>
      <value enum="L"/>
      <value enum="M"/>
      <value enum="N"/>
      <value enum="O"/>
      <value enum="P"/>
      <value enum="R"/>
      <value enum="S"/>
      <value enum="T"/>
      <value enum="U"/>
      <value enum="W"/>
      <value enum="X"/>
      <value enum="Y"/>
      <value enum="Z"/>
    </field>
    <field number="48" name="SecurityID" type="STRING"/>
    <field number="49" name="SenderCompID" type="STRING"/>
    <field number="50" name="SenderSubID" type="STRING"/>
    <field number="52" name="SendingTime" type="UTCTIMESTAMP"/>
    <field number="54" name="Side" type="CHAR">
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
      <value enum="7"/>
      <value enum="8"/>
      <value enum="9"/>
    </field>
    <field number="55" name="Symbol" type="STRING"/>
    <field number="56" name="TargetCompID" type="STRING"/>
    <field number="57" name="TargetSubID" type="STRING"/>
    <field number="58" name="Text" type="STRING"/>
    <field number="59" name="TimeInForce" type="CHAR">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
      <value enum="W" description="SESSION"/>
    </field>
    <field number="60" name="TransactTime" type="UTCTIMESTAMP"/>
    <field number="63" name="SettlmntTyp" type="CHAR">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
      <value enum="7"/>
      <value enum="8"/>
      <value enum="9"/>
    </field>
    <field number="64" name="FutSettDate" type="LOCALMKTDATE"/>
    <field number="65" name="SymbolSfx" type="STRING"/>
    <field number="66" name="ListID" type="STRING"/>
    <field number="75" name="TradeDate" type="LOCALMKTDATE"/>
    <field number="76" name="ExecBroker" type="STRING"/>
    <field number="77" name="OpenClose" type="CHAR">
      <value enum="C"/>
      <value enum="O"/>
    </field>
    <field number="78" name="NoAllocs" type="INT"/>
    <field number="79" name="AllocAccount" type="STRING"/>
    <field number="80" name="AllocShares" type="QTY"/>
    <field number="81" name="ProcessCode" type="CHAR">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
    </field>
    <field number="89" name="Signature" type="DATA"/>
    <field number="90" name="SecureDataLen" type="LENGTH"/>
    <field number="91" name="SecureData" type="DATA"/>
    <field number="93" name="SignatureLength" type="LENGTH"/>
    <field number="95" name="RawDataLength" type="LENGTH"/>
    <field number="96" name="RawData" type="DATA"/>
    <field number="97" name="PossResend" type="BOOLEAN"/>
    <field number="98" name="EncryptMethod" type="INT">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
    </field>
    <field number="99" name="StopPx" type="PRICE"/>
    <field number="100" name="ExDestination" type="EXCHANGE"/>
    <field number="102" name="CxlRejReason" type="INT">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
    </field>
    <field number="103" name="OrdRejReason" type="INT">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
      <value enum="7"/>
      <value enum="8"/>
    </field>
    <field number="106" name="Issuer" type="STRING"/>
    <field number="107" name="SecurityDesc" type="STRING"/>
    <field number="108" name="HeartBtInt" type="INT"/>
    <field number="109" name="ClientID" type="STRING"/>
    <field number="110" name="MinQty" type="QTY"/>
    <field number="111" name="MaxFloor" type="QTY"/>
    <field number="112" name="TestReqID" type="STRING"/>
    <field number="113" name="ReportToExch" type="BOOLEAN"/>
    <field number="114" name="LocateReqd" type="BOOLEAN"/>
    <field number="115" name="OnBehalfOfCompID" type="STRING"/>
    <field number="116" name="OnBehalfOfSubID" type="STRING"/>
    <field number="117" name="QuoteID" type="STRING"/>
    <field number="119" name="SettlCurrAmt" type="AMT"/>
    <field number="120" name="SettlCurrency" type="CURRENCY"/>
    <field number="121" name="ForexReq" type="BOOLEAN"/>
    <field number="122" name="OrigSendingTime" type="UTCTIMESTAMP"/>
    <field number="123" name="GapFillFlag" type="BOOLEAN"/>
    <field number="126" name="ExpireTime" type="UTCTIMESTAMP"/>
    <field number="128" name="DeliverToCompID" type="STRING"/>
    <field number="129" name="DeliverToSubID" type="STRING"/>
    <field number="140" name="PrevClosePx" type="PRICE"/>
    <field number="141" name="ResetSeqNumFlag" type="BOOLEAN"/>
    <field number="142" name="SenderLocationID" type="STRING"/>
    <field number="143" name="TargetLocationID" type="STRING"/>
    <field number="144" name="OnBehalfOfLocationID" type="STRING"/>
    <field number="145" name="DeliverToLocationID" type="STRING"/>
    <field number="150" name="ExecType" type="CHAR">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
      <value enum="7"/>
      <value enum="8"/>
      <value enum="9"/>
      <value enum="A"/>
      <value enum="B"/>
      <value enum="C"/>
      <value enum="D"/>
      <value enum="E"/>
    </field>
    <field number="151" name="LeavesQty" type="QTY"/>
    <field number="152" name="CashOrderQty" type="QTY"/>
    <field number="155" name="SettlCurrFxRate" type="FLOAT"/>
    <field number="156" name="SettlCurrFxRateCalc" type="CHAR"/>
    <field number="167" name="SecurityType" type="STRING">
      <value enum="?"/>
      <value enum="BA"/>
      <value enum="CB"/>
      <value enum="CD"/>
      <value enum="CMO"/>
      <value enum="CORP"/>
      <value enum="CP"/>
      <value enum="CPP"/>
      <value enum="CS"/>
      <value enum="FHA"/>
      <value enum="FHL"/>
      <value enum="FN"/>
      <value enum="FOR"/>
      <value enum="FUT"/>
      <value enum="GN"/>
      <value enum="GOVT"/>
      <value enum="IET"/>
      <value enum="MF"/>
      <value enum="MIO"/>
      <value enum="MPO"/>
      <value enum="MPP"/>
      <value enum="MPT"/>
      <value enum="MUNI"/>
      <value enum="NONE"/>
      <value enum="OPT"/>
      <value enum="PS"/>
      <value enum="RP"/>
      <value enum="RVRP"/>
      <value enum="SL"/>
      <value enum="TD"/>
      <value enum="USTB"/>
      <value enum="WAR"/>
      <value enum="ZOO"/>
    </field>
    <field number="168" name="EffectiveTime" type="UTCTIMESTAMP"/>
    <field number="192" name="OrderQty2" type="QTY"/>
    <field number="193" name="FutSettDate2" type="LOCALMKTDATE"/>
    <field number="194" name="LastSpotRate" type="PRICE"/>
    <field number="195" name="LastForwardPoints" type="PRICEOFFSET"/>
    <field number="198" name="SecondaryOrderID" type="STRING"/>
    <field number="200" name="MaturityMonthYear" type="MONTHYEAR"/>
    <field number="201" name="PutOrCall" type="INT">
      <value enum="0"/>
      <value enum="1"/>
    </field>
    <field number="202" name="StrikePrice" type="PRICE"/>
    <field number="203" name="CoveredOrUncovered" type="INT">
      <value enum="0"/>
      <value enum="1"/>
    </field>
    <field number="204" name="CustomerOrFirm" type="INT">
      <value enum="0"/>
      <value enum="1"/>
    </field>
    <field number="205" name="MaturityDay" type="DAYOFMONTH"/>
    <field number="206" name="OptAttribute" type="CHAR"/>
    <field number="207" name="SecurityExchange" type="EXCHANGE"/>
    <field number="210" name="MaxShow" type="QTY"/>
    <field number="211" name="PegDifference" type="PRICEOFFSET"/>
    <field number="212" name="XmlDataLen" type="LENGTH"/>
    <field number="213" name="XmlData" type="DATA"/>
    <field number="223" name="CouponRate" type="FLOAT"/>
    <field number="231" name="ContractMultiplier" type="FLOAT"/>
    <field number="336" name="TradingSessionID" type="STRING"/>
    <field number="337" name="ContraTrader" type="STRING"/>
    <field number="347" name="MessageEncoding" type="STRING"/>
    <field number="348" name="EncodedIssuerLen" type="LENGTH"/>
    <field number="349" name="EncodedIssuer" type="DATA"/>
    <field number="350" name="EncodedSecurityDescLen" type="LENGTH"/>
    <field number="351" name="EncodedSecurityDesc" type="DATA"/>
    <field number="354" name="EncodedTextLen" type="LENGTH"/>
    <field number="355" name="EncodedText" type="DATA"/>
    <field number="369" name="LastMsgSeqNumProcessed" type="INT"/>
    <field number="370" name="OnBehalfOfSendingTime" type="UTCTIMESTAMP"/>
    <field number="371" name="RefTagID" type="INT"/>
    <field number="372" name="RefMsgType" type="STRING"/>
    <field number="373" name="SessionRejectReason" type="INT">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
      <value enum="6"/>
      <value enum="7"/>
      <value enum="8"/>
      <value enum="9"/>
      <value enum="10"/>
      <value enum="11"/>
    </field>
    <field number="375" name="ContraBroker" type="STRING"/>
    <field number="376" name="ComplianceID" type="STRING"/>
    <field number="377" name="SolicitedFlag" type="BOOLEAN"/>
    <field number="378" name="ExecRestatementReason" type="INT">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
    </field>
    <field number="379" name="BusinessRejectRefID" type="STRING"/>
    <field number="380" name="BusinessRejectReason" type="INT">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
    </field>
    <field number="381" name="GrossTradeAmt" type="AMT"/>
    <field number="382" name="NoContraBrokers" type="INT"/>
    <field number="383" name="MaxMessageSize" type="INT"/>
    <field number="384" name="NoMsgTypes" type="INT"/>
    <field number="385" name="MsgDirection" type="CHAR">
      <value enum="R"/>
      <value enum="S"/>
    </field>
    <field number="386" name="NoTradingSessions" type="INT"/>
    <field number="388" name="DiscretionInst" type="CHAR">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
      <value enum="4"/>
      <value enum="5"/>
    </field>
    <field number="389" name="DiscretionOffset" type="PRICEOFFSET"/>
    <field number="424" name="DayOrderQty" type="QTY"/>
    <field number="425" name="DayCumQty" type="QTY"/>
    <field number="426" name="DayAvgPx" type="PRICE"/>
    <field number="427" name="GTBookingInst" type="INT">
      <value enum="0"/>
      <value enum="1"/>
      <value enum="2"/>
    </field>
    <field number="432" name="ExpireDate" type="LOCALMKTDATE"/>
    <field number="434" name="CxlRejResponseTo" type="CHAR">
      <value enum="1"/>
      <value enum="2"/>
    </field>
    <field number="437" name="ContraTradeQty" type="QTY"/>
    <field number="438" name="ContraTradeTime" type="UTCTIMESTAMP"/>
    <field number="439" name="ClearingFirm" type="STRING"/>
    <field number="440" name="ClearingAccount" type="STRING"/>
    <field number="442" name="MultiLegReportingType" type="CHAR">
      <value enum="1"/>
      <value enum="2"/>
      <value enum="3"/>
    </field>
    <field number="553" name="Username" type="STRING"/>
    <field number="554" name="Password" type="STRING"/>
    <field number="584" name="MassStatusReqID" type="STRING"/>
    <field number="585" name="MassStatusReqType" type="INT"/>
    <field number="911" name="TotNumReports" type="INT"/>
    <field number="912" name="LastRptRequested" type="BOOLEAN"/>
    <field number="7901" name="ExecutingParticipantID" type="STRING"/>
    <field number="7904" name="NoAuctionOrders" type="INT"/>
    <field number="7906" name="RoutingEligibility" type="CHAR">
      <value enum="1" description="MAY_BE_ROUTED"/>
      <value enum="3" description="MAY_NOT_BE_ROUTED"/>
    </field>
    <field number="9303" name="RoutingInst" type="CHAR">
      <value enum="O" description="DIRECTED"/>
    </field>
    <field number="9383" name="AuctionType" type="CHAR">
      <value enum="G" description="PIP"/>
      <value enum="B" description="SOLICITATION"/>
      <value enum="C" description="FACILITATION"/>
    </field>
  </fields>
</fix>
